# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Style of all that this project writes, and types of its sources.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

# sources FIND_TEST...
sources() {
	find . -name .git -prune -o -name build -type d -prune -o -type f \( "$@" \) -print | sort
}

# starting_with PATTERN: the files whose first lines have it.
starting_with() {
	# shellcheck disable=SC2016
	sources -true | xargs awk -v re="$1" 'FNR > 2 { nextfile } $0 ~ re { print FILENAME; nextfile }'
}

checkpatch() {
	"$CACHE/source/$SERIES/linux/scripts/checkpatch.pl" --no-tree \
		--strict --terse --show-types --showfile --no-summary "$@"
}

# The series has all of drivers/ and include/. Whoever posts a patch signs it.
kernel_style() {
	local file status=0

	scripts/make-patches "$tmp" "$SERIES"
	for file in "$tmp/$SERIES"/*.patch; do
		checkpatch --no-signoff "$file" || status=1
	done
	checkpatch -f ./Kconfig tests/{concat,legacy,kunit}/*.[ch] scripts/{boards/module,guest/programmer}/*.c &&
		return $status
}

# These ask for helpers that only the kernel has.
user_space_style() {
	checkpatch --ignore "$USER_SPACE" -f tools/*/*.[ch] tools/w25ctl/*/*.[ch] \
		tests/tools/*.[ch] tests/host/*.c scripts/guest/*.c samples/*/*.c
}

shell_style() {
	starting_with '^#!/bin/(ba)?sh|^# shellcheck shell=' | xargs shellcheck -x
}

python_style_and_types() {
	local file

	for file in $(starting_with '^#!.*python') $(sources -name '*.py'); do
		flake8 --max-line-length=100 "$file"
		[[ $file = *tests/host/* ]] || mypy --strict --cache-dir="$BUILD/mypy" "$file"
	done
}

kernel_doc() {
	sources -path './drivers/*.[ch]' -o -path './include/*.h' |
		xargs "$CACHE/source/$SERIES/linux/scripts/kernel-doc" -none -Werror
}

the_manual_builds() {
	make -s docs
}

# Debian 13 lacks the tool. Its status is 0 whatever it finds.
the_binding_is_valid() {
	local dir=Documentation/devicetree/bindings tool=$CACHE/dt-schema

	once "$tool" bookworm unpack_runnable bookworm "$tool" dt-schema
	is "$("$tool"/usr/bin/{python3,dt-doc-validate} -u $dir $dir/mtd/*.yaml 2>&1)" ""
}

quirks_name_real_drivers() {
	local names name

	names=$(grep -o '^\s{ "[^"]*"' $DRIVER/quirks.c)
	for name in ${names//\{/}; do
		grep -rqE "(\.name\s*=|_NAME)\s*$name" "$CACHE/source/$SERIES/linux/drivers/spi" ||
			fail "the kernel has no driver $name"
	done
}

# Every lane's build has W=1 and -Werror; this adds sparse.
sparse_is_silent() {
	local output

	build_products "$2"
	output=$(locked "$BUILD/$LANE/$2.lock" lane_module "$1" "$2" '' C=2 2>&1) || fail "$output"
	# The project's own folder may have any name.
	output=${output//"$TOP"/}
	grep -Eq "CHECK .*/$3/" <<<"$output" || fail "sparse did not run: $output"
	is "$(grep -E "/($3|include/.*/w25)[^ ]*: (warning|error)" <<<"$output" || true)" ""
}

# calls_go_one_way PRODUCT FOLDER: a file uses only those that its Makefile lists before it.
calls_go_one_way() {
	local objects

	build_products "$1"
	objects=$(grep -v '^#\|^obj-\|^CFLAGS\|tests/' "$2/Makefile" | grep -o '[a-z0-9_/]*\.o\>')
	cd "$BUILD/$LANE/$1/work/$2"
	# shellcheck disable=SC2086
	locked "$BUILD/$LANE/$1.lock" nm -A -g $objects | awk -F '[: ]+' '
		$(NF - 1) == "U" { user[$NF] = $1; next }
		$NF in user { print user[$NF], "uses", $NF, "of", $1; bad = 1 }
		END { exit bad || !NR }'
}

DRIVER=drivers/mtd/spi-nor/w25
USER_SPACE=PREFER_KERNEL_TYPES,ARRAY_SIZE,STRCPY,STRNCPY,CAMELCASE,PREFER_DEFINED_ATTRIBUTE_MACRO
# Messages for users name commands, which functions are named after.
USER_SPACE+=,EMBEDDED_FUNCTION_NAME
# As in the C library, an errno is positive.
USER_SPACE+=,USE_NEGATIVE_ERRNO
need_packages sparse shellcheck flake8 mypy perl git python3-sphinx
select_lane debian
prepare_lane

t kernel_style
t user_space_style
t shell_style
t python_style_and_types
t kernel_doc
t the_manual_builds
t the_binding_is_valid
t quirks_name_real_drivers
t sparse_is_silent spi-nor driver '(w25|rpmc)'
t sparse_is_silent w25sim sim w25sim
t calls_go_one_way driver $DRIVER
t calls_go_one_way driver drivers/mtd/spi-nor/rpmc
t calls_go_one_way sim drivers/spi/w25sim
done_testing
