# Turns font.txt into rows of a C table, and refuses a drawing that is out of shape or order.

function refuse(why) {
	printf "%s:%d: %s\n", FILENAME, FNR, why > "/dev/stderr"
	failed = 1
	exit 1
}

function hex(digits,    i, value) {
	for (i = 1; i <= length(digits); i++)
		value = value * 16 + index("0123456789ABCDEF", substr(digits, i, 1)) - 1
	return value
}

/^;/ || NF == 0 { next }

/^U\+/ {
	if (rows_left)
		refuse("the glyphs above need eight rows")
	count = 0
	for (i = 1; i <= NF; i++) {
		if ($i !~ /^U\+[0-9A-F]+$/)
			continue
		if (hex(substr($i, 3)) <= previous)
			refuse($i " is out of order")
		previous = hex(substr($i, 3))
		glyph[++count] = "{ 0x" substr($i, 3) ", { {"
	}
	rows_left = 8
	next
}

{
	if (!rows_left || NF != count)
		refuse("expected a heading, or a row of " count " glyphs")
	rows_left--
	for (i = 1; i <= count; i++) {
		if ($i !~ /^[.@][.@][.@][.@][.@]$/)
			refuse("a row is five of . and @")
		dots = 0
		for (x = 1; x <= 5; x++)
			dots = dots * 2 + (substr($i, x, 1) == "@")
		glyph[i] = glyph[i] " " dots ","
		if (!rows_left)
			print glyph[i] " } } },"
	}
}

END {
	if (rows_left && !failed)
		refuse("the last glyphs need eight rows")
}
