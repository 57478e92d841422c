# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
# The part of scripts/vm for --board, where the chip lives in QEMU. It shares that script's variables.

BOARDS="aspeed npcm zynq imx"
# No board has anything at this address.
BACKDOOR=0x70000000
# With --u-boot: the places in the chip, and those in RAM.
ENV_OFFSET=0xe0000 ENV_SIZE=0x10000 KERNEL_OFFSET=0x100000
KERNEL_RAM=0x83000000 TREE_RAM=0x87000000 INITRD_RAM=0x88000000

# Sort --sim into what the device tree says and what the chip takes.
sort_board_settings() {
	local option property

	width=4 hz=50000000 dirmap=1 properties='' chip_settings=("chip=$chip")
	[ "$board" != imx ] || width=1
	for option in "${sim[@]}"; do
		case $option in
		width=[0124]) width=${option#*=} ;;
		width=*) misuse "a board's width is 1, 2 or 4, or 0 for no flash node" ;;
		hz=*)
			hz=${option#*=}
			[[ $hz =~ ^[1-9][0-9]{0,8}$ ]] || misuse "hz takes a number, not '$hz'"
			;;
		dirmap=*)
			dirmap=${option#*=}
			[[ $board = npcm && $dirmap = [01] ]] || misuse "only npcm takes dirmap, as 0 or 1"
			;;
		props=*)
			properties=''
			for property in $(tr + ' ' <<<"${option#*=}"); do
				[[ $property =~ ^[a-z][a-z0-9,-]*(=[0-9]+)?$ ]] || misuse "bad property '$property'"
				[[ $property != *=* ]] || property="${property/=/ = <}>"
				properties+="$property; "
			done
			;;
		*) chip_settings+=("$option") ;;
		esac
	done
}

prepare_board() {
	sort_board_settings
	select_lane boards
	prepare_lane
	prepare_rootfs
	prepare_qemu
	! $u_boot || prepare_u_boot
	build_products board-module qemu-plugin tools
}

describe_board() {
	local args="${chip_settings[*]} log=$tmp/violations" console

	append="panic=-1 oops=panic loglevel=5 mem=256M norandmaps"
	case $board in
	aspeed)
		qemu=(-M "ast2600-evb,fmc-model=ssi-plugin,spi-model=w25x10")
		console=ttyS4 out_tty=ttyS0 err_tty=ttyS1
		;;
	npcm)
		qemu=(-M "npcm750-evb,flash-model=ssi-plugin" -L "$QEMU_DIR/source/pc-bios")
		console=ttyS0 out_tty=ttyS1 err_tty=ttyS2
		# Its udelay() counts loops. Calibrated on a busy host, it would be too short.
		append+=" lpj=15000000"
		;;
	zynq)
		qemu=(-M "xilinx-zynq-a9,flash-model=ssi-plugin")
		# It has two serial ports. Errors collect in a file, and come through the console.
		console=ttyPS0 out_tty=ttyPS1 err_tty=errors
		append+=" nosmp"
		;;
	imx)
		qemu=(-M "sabrelite,flash-model=ssi-plugin")
		console=ttymxc0 out_tty=ttymxc1 err_tty=ttymxc2
		;;
	esac
	append+=" console=$console"

	if [ -n "$state" ]; then
		# The plugin's arguments cannot hold a space.
		mkdir -p "$state"
		ln -s "$(realpath "$state")" "$tmp/state"
		args+=" state=$tmp/state"
	fi
	! $u_boot || args+=" image=$tmp/image"
	qemu=("$BOARD_QEMU" "${qemu[@]}" -m 1G -monitor none -global "ssi-plugin.args=$args"
		-global "ssi-plugin.library=$BUILD/$LANE/qemu-plugin/lib/w25sim-qemu.so"
		-global "ssi-plugin.backdoor=$BACKDOOR")
}

# add_board_module ROOT MODULES
add_board_module() {
	emulator=w25board
	cp "$BUILD/$LANE/board-module/w25board.ko" "$2"
	echo "options w25board backdoor=$BACKDOOR" >"$1/etc/modprobe.d/w25board.conf"
}

# compile_board_tree [CPP_OPTION]...
compile_board_tree() {
	compile_tree "$TOP/scripts/boards/$board.dts" "$tmp/board.dtb" -DWIDTH="$width" -DHZ="$hz" \
		-DDIRMAP="$dirmap" -DPROPERTIES="$properties" "$@"
}

# put_in_image OFFSET FILE: erased cells lead up to it.
put_in_image() {
	local gap=$(($1 - $(stat -c %s "$tmp/image")))

	[ $gap -ge 0 ] || die "U-Boot has outgrown its partition"
	head -c $gap /dev/zero | tr '\0' '\377' | cat - "$2" >>"$tmp/image"
}

# U-Boot, its environment and the kernel are in the chip. QEMU puts the rest into RAM at each
# reset, as that is much faster.
load_through_u_boot() {
	local size

	size=$(printf %#x $((($(stat -Lc %s "$LANE_DIR/kernel") | 0xfffff) + 1)))
	# QEMU's second core does not leave U-Boot's waiting loop.
	append+=" nosmp"
	cp "$U_BOOT_DIR/build/u-boot-with-spl.bin" "$tmp/image"
	"$U_BOOT_DIR/build/tools/mkenvimage" -s $ENV_SIZE -o "$tmp/environment" - <<-END
		bootcmd=sf probe && sf read $KERNEL_RAM $KERNEL_OFFSET $size && bootz $KERNEL_RAM - $TREE_RAM
		bootdelay=0
		fdt_high=0xffffffff
	END
	put_in_image $ENV_OFFSET "$tmp/environment"
	put_in_image $KERNEL_OFFSET "$LANE_DIR/kernel"
	compile_board_tree -DU_BOOT -DBOOTARGS="\"$append\"" -DINITRD_START=$INITRD_RAM \
		-DINITRD_END=$((INITRD_RAM + $(stat -c %s "$tmp/initramfs"))) -DENV_OFFSET=$ENV_OFFSET \
		-DENV_SIZE=$ENV_SIZE -DKERNEL_OFFSET=$KERNEL_OFFSET -DKERNEL_SIZE="$size"
	qemu+=(-device "loader,force-raw=on,addr=$TREE_RAM,file=$tmp/board.dtb"
		-device "loader,force-raw=on,addr=$INITRD_RAM,file=$tmp/initramfs")
}

load_board() {
	if $u_boot; then
		load_through_u_boot
	else
		compile_board_tree
		qemu+=(-no-reboot -kernel "$LANE_DIR/kernel" -dtb "$tmp/board.dtb"
			-initrd "$tmp/initramfs" -append "$append")
	fi
}

# A board that may reboot never ends by itself.
stop_when_done() {
	local line

	while read -r line; do
		[[ $line =~ vm:\ tainted|Kernel\ panic ]] || continue
		kill "$(<"$tmp/pid")"
		return
	done < <(tail -n +1 -F -s 0.1 --pid=$$ "$tmp/console" 2>/dev/null)
}

judge_board() {
	reported errors | base64 -d >&2
	[ -s "$tmp/violations" ] || return 0
	sed 's/^/violation: /' "$tmp/violations" | uniq -c | head -n 20 >&2 || true
	guest_failed 0 "the guest broke the chip's rules"
}
