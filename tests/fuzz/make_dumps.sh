#!/usr/bin/env bash
# Makes the seeds in dumps/ again: what stock tools print about two small simulated drives. The
# formats whose tools cannot read a simulated drive are put together from the same sectors.
# It needs diskwitness-simulate, the test packages and ../shared/check/fakedrive.c.
set -euo pipefail
root=$(readlink -f "$(dirname "$0")/../..")
simulate=${DISKWITNESS_BIN:-$root/build/bin}/diskwitness-simulate
PATH=$PATH:/usr/sbin:/sbin
export LC_ALL=C TZ=UTC
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cc -shared -fPIC -o ata.so "$root/../shared/check/fakedrive.c"
cc -shared -fPIC -o nvme.so "$root/tests/system/fakenvme.c"
"$simulate" /dev/stdin -o ata <<'END'
scenario 1
log 0x03 1
run 70,000h; self-test short; fail-self-test 900; select-span 1 2; pending 900
hardware-reset; fail-read 900 via=dma28; fail-queued-read 3,000,000,123 later=1
END
"$simulate" /dev/stdin -o nvme <<'END'
scenario 1
protocol nvme
set-clock; run 900h; fail-read 900; fail-self-test 900; new-firmware SIM2.0
power-off 1d; format crypto; sanitize block
END
sectors=$work/ata/sectors
touch disk

# smartctl's exit status tells of the errors that it found.
ata() { FAKEDRIVE_DIR=$sectors LD_PRELOAD=$work/ata.so "$@" disk || (($? > 3)); }
nvme_tool() { FAKENVME_DIR=$work/nvme/sectors LD_PRELOAD=$work/nvme.so "$@" || (($? > 3)); }

# keep KIND/NAME: stores standard input. keep_text also takes out the name of the kernel.
keep() { install -D -m 644 /dev/stdin "$root/tests/fuzz/dumps/$1"; }
keep_text() { sed "s/-linux-$(uname -r)/-linux/g" | keep "$1"; }

crystal_sector() {
    echo "-- $1 ---------------------------------------------------------"
    echo "     +0 +1 +2 +3 +4 +5 +6 +7 +8 +9 +A +B +C +D +E +F"
    od -v -A x -t x1 "$sectors/$2.bin" | sed -E '$d; s/^000(...)/\1:/'
}

ata smartctl -d sat -x -l defects | keep_text smartctl-text/x.txt
ata smartctl -d sat -a | keep_text smartctl-text/a.txt
ata smartctl -d sat -x -l error -l defects --json=c | keep_text smartctl-json/x.json
ata smartctl -d sat -i -l error --json=co | keep_text smartctl-json/with-text.json
ata smartctl -d sat -i -l gplog,0x03 -l smartlog,0x06 | keep_text smartctl-hex/logs.txt
ata smartctl -d sat -r ataioctl,2 -i -l error | keep_text smartctl-trace/ata.txt
ata smartctl -d sat -r ioctl,2 -l xerror | keep_text smartctl-trace/scsi.txt
ata hdparm -I | keep hdparm-text/identity.txt
ata hdparm --Istdout | keep hex/hdparm.txt
{
    echo '# sg_sat_read_gplog --log=3 disk'
    ata sg_sat_read_gplog --log=3
} | keep hex/sg3-utils.txt
hexdump -C "$sectors/gpl-03.bin" | keep hex/hexdump.txt
od "$sectors/gpl-03.bin" -t x2 | keep hex/od.txt
keep raw/identify <"$sectors/identify.bin"
keep raw/errors <"$sectors/gpl-03.bin"
{
    printf 'IDFY\0\0\2\0' && cat "$sectors/identify.bin"
    printf 'SMST\0\0\0\4\0\0\0\1SMDT\0\0\2\0' && cat "$sectors/smart-data.bin"
} | keep skdump/saved
{
    printf 'CrystalDiskInfo 8.12.7\n\n  Date : 2021/09/08 17:30:21\n\n'
    crystal_sector IDENTIFY_DEVICE identify
    crystal_sector SMART_READ_DATA smart-data
} | keep crystaldiskinfo/export.txt
{
    printf '%s\n' 'GUYMAGER ACQUISITION INFO FILE' 'Version : 0.8.13' ''
    ata smartctl -d sat -i -l error
    printf '%s\n' 'Device size : 2000398934016 (2.0TB)' 'Case number : EXAMPLE-1' \
        'Image path and file name: images/example.Exx' "MD5 hash : $(md5sum <disk | cut -c -32)" \
        'Acquisition started: 2024-01-07 19:12:00'
} | keep_text guymager-info/example.info

short=$root/tests/fuzz/dumps/smartctl-hex/logs.txt
for packer in gzip bzip2 xz; do
    "$packer" <"$short" | keep "packed/$packer"
done
sed 's/$/\r/' "$short" | iconv -t UTF-16 | keep packed/utf-16

nvme_tool smartctl -d nvme -x /dev/null | keep_text smartctl-nvme-text/x.txt
nvme_tool smartctl -d nvme -x --json=c /dev/null | keep_text smartctl-nvme-json/x.json
for log in id-ctrl smart-log fw-log self-test-log sanitize-log; do
    nvme_tool nvme "$log" /dev/null -o json | tr -s ' ' | keep "nvme-cli-json/$log.json"
done
nvme_tool nvme error-log /dev/null -e 2 -o json | keep nvme-cli-json/error-log.json
nvme_tool nvme persistent-event-log /dev/null -a 0 -o json | tr -s ' ' |
    keep nvme-cli-json/events.json
for log in identify 01 02 0d; do
    keep "nvme-cli-binary/$log" <"nvme/sectors/nvme-$log.bin"
done
