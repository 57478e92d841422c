# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# scripts/install-in-tree and the series for git am, on the files of a kernel that they touch.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

# new_tree SERIES: in $tree, under git.
new_tree() {
	prepare_source "$1"
	tree=$(mktemp -d -p "$tmp")
	(cd "$CACHE/source/$1/linux" && cp -r --parents Makefile MAINTAINERS .gitignore \
		drivers/mtd/spi-nor drivers/spi/{Kconfig,Makefile} Documentation/driver-api/mtd \
		Documentation/userspace-api/ioctl Documentation/devicetree/bindings/mtd "$tree")
	put_under_git "$tree" .
}

changes() {
	git -C "$tree" status --short --ignored
}

both_ways_give_the_same_tree() {
	local by_git

	new_tree "$1"
	scripts/make-patches "$tmp/patches" "$(kernel_series "$tree")"
	git -C "$tree" am -q --whitespace=error "$tmp/patches/$(kernel_series "$tree")"/*.patch
	by_git=$tree
	new_tree "$1"
	scripts/install-in-tree "$tree"
	diff -r -x .git -x .spi-nor-w25 "$by_git" "$tree"
	find drivers include -type f | while read -r file; do
		cmp "$file" "$tree/$file"
	done
}

# The hunks have little context and are far from their line numbers, so a second match would do harm.
each_hunk_has_one_place() {
	local patch

	new_tree "$1"
	for patch in patches/core/*.patch; do
		hunks_have_one_place "$patch"
		apply_patch "$tree" "$patch"
	done
}

hunks_have_one_place() {
	awk -v top="$tree/" '
		function judge(text, found, at) {
			text = "\n" source
			for (found = 0; old != "" && (at = index(text, "\n" old)); found++)
				text = substr(text, at + 1)
			if (old != "" && found != 1)
				bad = bad found " places in " name " for:\n" old
			hunks += old != ""
			old = ""
		}
		/^(diff|@@|From) / { judge(); inside = /^@@/ }
		/^\+\+\+ b\// {
			name = substr($2, 3)
			for (source = ""; (getline line <(top name)) > 0;)
				source = source line "\n"
			close(top name)
		}
		inside && /^[- ]/ { old = old substr($0, 2) "\n" }
		END { judge(); printf "%s", bad; exit bad != "" || !hunks }' "$1"
}

it_is_repeated_and_removed() {
	new_tree 6.12
	scripts/install-in-tree "$tree"
	find "$tree" -type f -exec touch -d yesterday {} +
	scripts/install-in-tree "$tree"
	is "$(find "$tree" -name '.[gs]*' -prune -o -type f -mmin -60 -print)" "" "touched files"
	scripts/install-in-tree --remove "$tree"
	is "$(changes)$(find "$tree" -name .git -prune -o -type d -empty -print)" ""
	scripts/install-in-tree --remove "$tree"
}

after_git_clean_and_through_a_link() {
	new_tree 6.12
	ln -s "$TOP/scripts/install-in-tree" "$tmp/link"
	"$tmp/link" "$tree"
	git -C "$tree" checkout -q .
	git -C "$tree" clean -qfdx -e .spi-nor-w25
	"$tmp/link" "$tree"
	diff -r drivers/spi/w25sim "$tree/drivers/spi/w25sim"
}

after_git_checkout() {
	new_tree 6.12
	scripts/install-in-tree "$tree"
	git -C "$tree" checkout -qf
	scripts/install-in-tree "$tree"
	git -C "$tree" checkout -q $NOR/core.c
	fails "has been edited" scripts/install-in-tree --remove "$tree"
	git -C "$tree" checkout -qf
	scripts/install-in-tree --remove "$tree"
	is "$(changes)" ""
}

an_older_version_is_upgraded() {
	new_tree 6.12
	mkdir "$tmp/older"
	cp -r Documentation drivers include patches scripts tests "$tmp/older"
	echo "/* since dropped */" | tee "$tmp"/older/drivers/spi/w25sim/{old,chip/log}.c >/dev/null
	"$tmp/older/scripts/install-in-tree" "$tree"
	scripts/install-in-tree "$tree"
	diff -r drivers/spi/w25sim "$tree/drivers/spi/w25sim"
}

a_tree_that_it_does_not_fit_is_left_alone() {
	new_tree 6.12
	sed -i /SPI_XCOMM/d "$tree/drivers/spi/Makefile"
	fails "does not apply" scripts/install-in-tree "$tree"
	is "$(changes)" " M drivers/spi/Makefile"
	sed -i 's/^VERSION = .*/VERSION = 5/' "$tree/Makefile"
	fails "Linux 5.12 is not supported" scripts/install-in-tree "$tree"
	fails "not the top" scripts/install-in-tree "$tree/drivers"
}

# Lines of our own, in the places where vendors have theirs.
a_vendors_additions_stay() {
	local core

	new_tree 6.12
	core=$tree/$NOR/core.c
	sed -i -e 's/^\treturn mtd_device_register(/\tbefore();\n\tret = mtd_device_register(/' \
		-e 's/^.*data->nr_parts : 0);$/&\n\treturn ret ?: after();/' \
		-e 's/^\t&spi_nor_atmel,$/#ifdef CONFIG_ATMEL\n&\n#endif/' \
		-e 's/^\tspi_nor_restore(nor);$/\tpark();\n&/' "$core"
	scripts/install-in-tree "$tree"
	# Nothing returns on the way to them but for an error.
	is "$(sed -n '/ret = spi_nor_scan(nor/,/after();/p' "$core" | grep -o 'return [a-z-]*' | sort -u |
		xargs)" "return - return ret"
}

a_core_for_stacked_flashes_is_refused() {
	new_tree 6.12
	echo '/* spi_nor_get_params(nor, 0) */' >>"$tree/$NOR/core.c"
	fails "as Xilinx's kernels do" scripts/install-in-tree "$tree"
	is "$(changes)" " M $NOR/core.c"
}

# The few files of an OpenWrt tree that the script looks at.
an_openwrt_target_gets_the_patches() {
	local top=$tmp/openwrt target=$tmp/openwrt/target/linux/board patch

	mkdir -p "$target/patches-6.12"
	echo "src-git other" >"$top/feeds.conf.default"
	printf 'CONFIG_MTD_SPI_NOR%s=y\n' '' _RPMC >"$target/config-6.12"
	fails "is no target" packaging/openwrt/add-to-target "$top" none
	packaging/openwrt/add-to-target "$top" board
	packaging/openwrt/add-to-target "$top" board
	is "$(cat "$top/feeds.conf" "$target/config-6.12")" "src-git other
src-link w25 $TOP/packaging/openwrt
CONFIG_MTD_SPI_NOR=y
CONFIG_MTD_SPI_NOR_RPMC=y
CONFIG_MTD_SPI_NOR_W25=y
# CONFIG_MTD_SPI_NOR_W25_SMALL is not set
$(sed -n 's/^config \(MTD_SPI_NOR_W25_.*\)/CONFIG_\1=y/p' drivers/mtd/spi-nor/w25/Kconfig | grep -v 'SMALL\|KUNIT')
# CONFIG_SPI_W25SIM is not set"
	new_tree 6.12
	for patch in "$target"/patches-6.12/*; do
		patch -d "$tree" -p1 -s -f <"$patch"
	done
	diff -r drivers/mtd/spi-nor/w25 "$tree/$NOR/w25"
	# As "make test KERNEL=DIR" does with its copy of such a tree.
	scripts/install-in-tree --remove "$tree"
	is "$(changes | grep -v '\.orig$')" ""
	packaging/openwrt/add-to-target --remove "$top" board
	is "$(cat "$target/config-6.12")" CONFIG_MTD_SPI_NOR=y
	is "$(cd "$top" && find . -name 'feeds.conf' -o -name 'patches-*')" ""
}

# As ramips and mediatek are laid out.
an_openwrt_target_is_configured_by_subtarget() {
	local top=$tmp/openwrt2 target=$tmp/openwrt2/target/linux/board

	mkdir -p "$target"/{one,two}
	touch "$top/feeds.conf.default" "$target"/{one,two}/config-6.12
	echo CONFIG_MTD_SPI_NOR=y >"$target/two/config-6.12"
	fails "the target alone" packaging/openwrt/add-to-target "$top" board/one
	packaging/openwrt/add-to-target "$top" board
	is "$(grep -lx CONFIG_MTD_SPI_NOR_W25=y "$target"/*/config-6.12 | wc -l)" 2 configurations
	ls "$target"/patches-6.12/999-w25-*
}

an_openwrt_tree_keeps_what_others_need() {
	local top=$tmp/openwrt3 targets=$tmp/openwrt3/target/linux name

	mkdir -p "$targets"/{generic,one,two,without}
	touch "$top/feeds.conf.default" "$targets/without/config-6.12"
	for name in generic one two; do
		echo CONFIG_MTD_SPI_NOR=y >"$targets/$name/config-6.12"
	done
	fails "holds what all targets share" packaging/openwrt/add-to-target "$top" generic
	fails "has CONFIG_MTD_SPI_NOR" packaging/openwrt/add-to-target "$top" without
	is "$(find "$top" -name 'patches-*')" ""
	packaging/openwrt/add-to-target "$top" one
	packaging/openwrt/add-to-target "$top" two
	packaging/openwrt/add-to-target --remove "$top" one
	has "$(cat "$top/feeds.conf")" "src-link w25 "
}

# Yocto refuses a recipe whose licence has changed.
the_recipe_knows_the_licence() {
	grep -q "COPYING;md5=$(md5sum <COPYING | cut -c1-32)" packaging/yocto/recipes-bsp/w25ctl/w25ctl.bb
}

edits_are_not_lost() {
	new_tree 6.12
	scripts/install-in-tree "$tree"
	echo "/* mine */" >>"$tree/drivers/mtd/spi-nor/w25/part/table.c"
	cp -r "$tree" "$tree.before"
	fails "has been edited" scripts/install-in-tree "$tree"
	fails "has been edited" scripts/install-in-tree --remove "$tree"
	diff -r "$tree.before" "$tree"
	rm -r "$tree/.spi-nor-w25"
	fails "not from this script" scripts/install-in-tree "$tree"
}

need_packages git patch python3 xz-utils

for check in both_ways_give_the_same_tree each_hunk_has_one_place; do
	t $check 6.12
	slow t $check 6.1
	slow t on_newest $check
done
t it_is_repeated_and_removed
slow t after_git_clean_and_through_a_link
slow t after_git_checkout
slow t an_older_version_is_upgraded
t a_tree_that_it_does_not_fit_is_left_alone
t edits_are_not_lost
t a_vendors_additions_stay
t a_core_for_stacked_flashes_is_refused
slow t an_openwrt_target_gets_the_patches
slow t an_openwrt_target_is_configured_by_subtarget
slow t an_openwrt_tree_keeps_what_others_need
t the_recipe_knows_the_licence
done_testing
