#include "daemon/text/character.h"

#include <ctype.h>
#include <pthread.h>
#include <stdio.h>
#include <utf8proc.h>

/* clang-format off */
/* Both tables are pairs: a character, then what shows for it. */
static const char32_t lookalikes[] =
	/* Cyrillic */
	U"АAВBЕEЅSІIЈJКKМMНHОOРPСCТTХXаaеeѕsіiјjоoрpсcуyхxЁËёëЇÏїïЀÈѐèГΓФΦ"
	/* Greek */
	U"ΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧXοoνvκкΠПΪÏΫŸόóΆÁΈÉΊÍΌÓΎÝϴΘ∑Σ∏П∆Δµμ"
	/* Latin. LCDd too shows ß as the ROM's beta. */
	U"ßβĐÐĸкȘŞșşȚŢțţ"
	/* Punctuation and signs */
	U"‘'’'‚,‛'′'ʼ'´'΄'“\"”\"„\"‟\"″\"‐-‑-‒-–-—-―-−-─-━-\u00ad-\u00a0 ‹<›>⁄/∕/│|∣|∗*¸,"
	U"∙·⋅··･˚°ºﾟ°ﾟ▋▌▊▌■█▮█⬛█►▶◄◀⏵▶⏴◀⏺●⬅←➡→⬆↑⬇↓❤♥✔✓✘✗✕×✖×⭐★↵↲⏎↲♫♬‖⏸";

static const char32_t fallbacks[] =
	U"БBГGДDЖZЗZИIЙJЛLПPУUФFЦCЧCШSЩSЪ\"ЫYЬ'ЭEЮUЯAЂDЄEЉLЊNЋCЏDҐG"
	U"бbвvгgдdжzзzиiйjкkлlмmнnпpтtфfцcчcшsщsъ\"ыyь'эeюuяaђdєeљlњnћcџdґg"
	U"ΓGΔDΘOΛLΞXΣSΦFΨPΩOαaβbγgδdεeζzηhθoιiλlμuξxπpρrςsσsτtυuφfχxψpωw"
	U"ÆAÐDØOÞPßsæaðdøoþpđdĦHħhıiĲJĳjĿLŀlŁLłlŉnŊNŋnŒOœoŦTŧtſsƒf"
	U"\\/~-¡!¢c£L¤*¥Y¦|§S¨\"©cªa«<¬-®R¯-°o±+²2³3¶P·.¹1ºo»>¼4½2¾3×x÷/€E₧P…_•*●*○o"
	U"←<→>↑^↓v↔-↕|↲<▲^▼v▶>◀<⏸\"⏹#⏩>⏪<⏭>⏮<⏫^⏬v⏏^☐N☑Y▣o✓v✗x♥*♡+★*♪d♬d🔔!⚠!"
	U"█#▒#░.▏|▎|▍|▌|▁_▂_▃_▄=▅=▆#▇#▀\"≤<≥>≈=≠#√V∞8∩n⌂^ⱠLˣx｡.､,･.ｰ-｢[｣]ﾞ\"ﾟo"
	U"🌡T💧H☀O☁=☂R❄*⚡!🔋B🔌P🔒L🔓U📶Y🕒C✉M💾D🔀X🔁R🔊)🔇x₿B"
	U"$S@a[(]){(})^'_-`'|!";
/* clang-format on */

char32_t character_paired(const char32_t *pairs, char32_t character)
{
	for (; *pairs; pairs += 2)
		if (pairs[0] == character)
			return pairs[1];
	return 0;
}

bool character_is_letter(char32_t character)
{
	if (character >= CHARACTER_RAW + 0x80)
		return true;
	if (character >= CHARACTER_RAW)
		character -= CHARACTER_RAW;
	if (character < 0x80)
		return isalpha((int)character);
	utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)character);
	return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

/* Each character that the font lacks is looked up among the lookalikes, so they are hashed. */
enum { LOOKALIKE_BUCKETS = 509 };
_Static_assert(COUNT(lookalikes) / 2 < UINT8_MAX, "a bucket holds a pair's number in one byte");
static uint8_t lookalike_buckets[LOOKALIKE_BUCKETS]; /* the pair's number from 1; 0 if empty */

/* The bucket that has the character, or else the empty one that it would go in. */
static uint8_t *lookalike_bucket(char32_t character)
{
	unsigned at = character * 31 % LOOKALIKE_BUCKETS;

	while (lookalike_buckets[at] && lookalikes[2 * lookalike_buckets[at] - 2] != character)
		at = (at + 1) % LOOKALIKE_BUCKETS;
	return &lookalike_buckets[at];
}

static void fill_lookalike_buckets(void)
{
	for (size_t pair = 0; lookalikes[2 * pair]; pair++)
		*lookalike_bucket(lookalikes[2 * pair]) = (uint8_t)(pair + 1);
}

char32_t character_lookalike(char32_t character)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	if (character < ' ')
		return ' ';
	pthread_once(&once, fill_lookalike_buckets);
	int pair = *lookalike_bucket(character);
	return pair ? lookalikes[2 * pair - 1] : 0;
}

bool character_decomposes(char32_t character)
{
	return utf8proc_get_property((utf8proc_int32_t)character)->decomp_seqindex != UINT16_MAX;
}

char32_t character_base(char32_t character)
{
	utf8proc_int32_t parts[8];

	if (!character_decomposes(character))
		return 0;
	utf8proc_ssize_t count = utf8proc_decompose_char((utf8proc_int32_t)character, parts,
							 COUNT(parts), UTF8PROC_DECOMPOSE, NULL);
	if (count < 2 || count > COUNT(parts) ||
	    utf8proc_category(parts[count - 1]) != UTF8PROC_CATEGORY_MN)
		return 0;
	if (count > 2)
		utf8proc_normalize_utf32(parts, count - 1, UTF8PROC_COMPOSE);
	return (char32_t)parts[0];
}

char32_t character_fallback(char32_t character)
{
	char32_t plainer = character_paired(fallbacks, character);

	if (!plainer)
		plainer = character_base(character);
	if (!plainer)
		plainer = character_lookalike(character);
	if (!plainer && character == CHARACTER_X_BAR)
		plainer = 'x';
	return plainer ? plainer : '?';
}

void character_to_utf8(char32_t character, char utf8[8])
{
	if (character == CHARACTER_X_BAR || character == CHARACTER_INVERSE) {
		snprintf(utf8, 8, "%s", character == CHARACTER_X_BAR ? "x\u0304" : "⁻¹");
		return;
	}
	if (character < ' ' || (character >= 0x7f && character < 0xa0) ||
	    character >= CHARACTER_RAW)
		character = '?';
	utf8[utf8proc_encode_char((utf8proc_int32_t)character, (utf8proc_uint8_t *)utf8)] = '\0';
}
