#include "clients/screens/sources.h"

#include <string.h>
#include <sys/wait.h>

#include "clients/lib/allocate.h"
#include "clients/lib/options.h"
#include "clients/screens/denial.h"

struct source_run {
	struct sources *sources;
	int value;
	struct child *child;
	struct job *job;
	struct built_in_state state;
	char *output;	     /* so far; of a followed command, the line that is not yet whole */
	size_t length;	     /* with its NULs */
	bool has_given_line; /* since this followed command was started */
};

void workers_init(struct workers *workers, struct loop *loop)
{
	struct error error;

	workers->loop = loop;
	children_init(&workers->children, loop->base);
	if (!jobs_init(&workers->jobs, loop->base, &error))
		quit(EXIT_FAILURE, "%s", error.text);
}

void workers_finish(struct workers *workers)
{
	children_finish(&workers->children);
	jobs_finish(&workers->jobs);
}

static void forget_output(struct source_run *run)
{
	free(run->output);
	run->output = NULL;
	run->length = 0;
}

static void end_run(struct source_run *run, struct outcome outcome)
{
	run->child = NULL;
	run->job = NULL;
	run->has_given_line = false;
	schedule_end(&run->sources->schedule, run->value, outcome, clock_now());
	forget_output(run);
	loop_step_now(run->sources->workers->loop);
}

static void fail_run(struct source_run *run, struct error *problem, const char *complaint)
{
	denial_add_cure(problem, complaint);
	end_run(run, (struct outcome){ .problem = problem->text });
}

static void on_job_end(void *context, const struct job *job)
{
	struct source_run *run = context;
	struct error problem = job->error;

	run->state = job->state;
	if (job->text)
		end_run(run, (struct outcome){ job->text, NULL, job->has_age, job->age });
	else
		fail_run(run, &problem, job->error.text);
}

static void on_command_output(void *context, char *bytes, size_t count)
{
	struct source_run *run = context;

	if (!job_add_bytes(&run->output, &run->length, bytes, count))
		child_kill(run->child);
}

static bool has_not_run(int wait_status)
{
	return WIFSIGNALED(wait_status) || WEXITSTATUS(wait_status) == SHELL_CANNOT_RUN ||
	       WEXITSTATUS(wait_status) == SHELL_NOT_FOUND;
}

static bool is_blank(const char *text)
{
	return !text || !text[strspn(text, " \t\r\n")];
}

/*
 * A pipeline has the status of its last command, so only a complaint on standard error tells that
 * an earlier command has failed.
 */
static void fail_for_complaint(struct source_run *run, const char *complaint)
{
	struct error problem = { "it printed nothing but an error" };

	child_add_complaint(&problem, complaint);
	fail_run(run, &problem, complaint);
}

/* A denial is logged even so: in "ping HOST || echo OFFLINE", it changes the output. */
static void take_output(struct source_run *run, const char *complaint)
{
	const char *command = run->sources->values.config->values[run->value].text;
	struct outcome outcome = { .text = run->output ? run->output : "" };
	struct error problem = { "it was denied something" };

	/* That program prints its errors on standard output. */
	if (is_blank(complaint) && strstr(command, "vcgencmd"))
		complaint = outcome.text;
	child_add_complaint(&problem, complaint);
	if (denial_add_cure(&problem, complaint))
		outcome.problem = problem.text;
	end_run(run, outcome);
}

static void on_command_end(void *context, int wait_status, const char *complaint)
{
	struct source_run *run = context;
	struct error problem;

	if (run->length > JOB_TEXT_MAX) {
		error_set(&problem, "its output is over %d KiB", JOB_TEXT_MAX / 1024);
		fail_run(run, &problem, "");
	} else if (!run->length && has_not_run(wait_status)) {
		child_describe_end(wait_status, complaint, &problem);
		fail_run(run, &problem, complaint);
	} else if (is_blank(run->output) && !is_blank(complaint)) {
		fail_for_complaint(run, complaint);
	} else {
		take_output(run, complaint);
	}
}

/* A line is kept as far as any output is, as it may be JSON. */
static void add_to_line(struct source_run *run, const char *bytes, size_t count)
{
	if (run->length < JOB_TEXT_MAX)
		job_add_bytes(&run->output, &run->length, bytes,
			      MIN(count, JOB_TEXT_MAX - run->length));
}

static void take_line(struct source_run *run)
{
	schedule_take_line(&run->sources->schedule, run->value, run->output ? run->output : "",
			   clock_now());
	run->has_given_line = true;
	forget_output(run);
	loop_step_now(run->sources->workers->loop);
}

/* Where the last so many whole lines begin. */
static char *find_last_lines(char *bytes, size_t count, int lines)
{
	char *end = memrchr(bytes, '\n', count);

	for (; end && lines; lines--)
		end = memrchr(bytes, '\n', (size_t)(end - bytes));
	return end ? end + 1 : bytes;
}

/* Of a flood, only as many lines count as a graph can show. */
static void on_followed_output(void *context, char *bytes, size_t count)
{
	struct source_run *run = context;
	char *line = find_last_lines(bytes, count, VALUES_TRACE_LENGTH), *end = bytes + count;

	if (line != bytes)
		forget_output(run);
	for (char *newline; (newline = memchr(line, '\n', (size_t)(end - line)));
	     line = newline + 1) {
		add_to_line(run, line, (size_t)(newline - line));
		take_line(run);
	}
	if (line < end)
		add_to_line(run, line, (size_t)(end - line));
}

/* After an end with status 0, the last line still counts. */
static void on_followed_end(void *context, int wait_status, const char *complaint)
{
	struct source_run *run = context;
	struct error problem;

	if (run->length)
		take_line(run);
	child_describe_end(wait_status, complaint, &problem);
	if (wait_status)
		fail_run(run, &problem, complaint);
	else if (!run->has_given_line && !is_blank(complaint))
		fail_for_complaint(run, complaint);
	else
		end_run(run, (struct outcome){ 0 });
}

static void read_at_once(struct source_run *run, const struct built_in *built_in)
{
	char text[BUILT_IN_TEXT_MAX];
	struct error problem;

	if (built_in->read(text, &run->state, &problem))
		end_run(run, (struct outcome){ .text = text });
	else
		fail_run(run, &problem, "");
}

static bool start(void *context, int value, struct error *error)
{
	struct sources *sources = context;
	struct source_run *run = &sources->runs[value];
	const struct value_config *config = &sources->values.config->values[value];
	const struct built_in *built_in = config->built_in;
	bool is_followed = config->source == SOURCE_FOLLOW;

	if (built_in && !(built_in->may_block && built_in->may_block(&run->state))) {
		read_at_once(run, built_in);
		return true;
	}
	if (config->source == SOURCE_FILE || config->source == SOURCE_BUILT_IN) {
		struct job request = { .built_in = built_in,
				       .path = (char *)config->text,
				       .state = run->state,
				       .deadline = clock_now() + config->timeout,
				       .on_end = on_job_end,
				       .context = run };

		run->job = job_start(&sources->workers->jobs, &request, error);
		return run->job;
	}

	struct child_request request = {
		.command = config->text,
		.on_output = is_followed ? on_followed_output : on_command_output,
		.on_end = is_followed ? on_followed_end : on_command_end,
		.context = run,
	};
	run->child = child_start(&sources->workers->children, &request, error);
	return run->child;
}

/* A thread cannot be ended. Its value is not read again until it returns. */
static void stop(void *context, int value, struct error *reason)
{
	struct source_run *run = &((struct sources *)context)->runs[value];

	if (!run->child)
		return;
	child_kill(run->child);
	child_add_complaint(reason, child_complaint(run->child));
	denial_add_cure(reason, child_complaint(run->child));
}

static void log_line(const char *line)
{
	tell_user("%s", line);
}

void sources_init(struct sources *sources, struct workers *workers, const struct config *config)
{
	sources->workers = workers;
	values_init(&sources->values, config, log_line);
	schedule_init(&sources->schedule, &sources->values,
		      (struct schedule_owner){ start, stop, sources });
	sources->runs = allocate((size_t)config->value_count, sizeof *sources->runs);
	for (int i = 0; i < config->value_count; i++)
		sources->runs[i] = (struct source_run){ .sources = sources, .value = i };
}

void sources_finish(struct sources *sources)
{
	for (int i = 0; i < sources->values.config->value_count; i++) {
		struct source_run *run = &sources->runs[i];

		if (run->child)
			child_destroy(run->child);
		if (run->job)
			run->job->on_end = NULL;
		free(run->output);
	}
	free(sources->runs);
	schedule_finish(&sources->schedule);
	values_finish(&sources->values);
}
