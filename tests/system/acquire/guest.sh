#!/bin/sh
# The first and only program of the QEMU guest. All that it finds goes to the host through /out.

/bin/busybox --install -s /bin
export PATH=/bin HOME=/root
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
for module in /modules/*.ko; do
    insmod "$module"
done
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 out /out
cd /out || poweroff -f

# record NAME COMMAND...
record() {
    name=$1
    shift
    "$@" >"$name.out" 2>"$name.err"
    echo $? >"$name.exit"
}

# The disk whose model is given, once the kernel has found it.
disk() {
    until file=$(grep -l "^$1" /sys/block/*/device/model 2>/dev/null) &&
        [ -b "/dev/$(echo "$file" | cut -d/ -f4)" ]; do
        sleep 1
    done
    echo "$file" | cut -d/ -f4
}
exhibit=$(disk EXHIBIT)
scratch=$(disk SCRATCH)
stick=$(disk STICK)
disk "QEMU DVD" >/dev/null
disk "QEMU NVMe" >/dev/null

# Something for the self-test log to hold.
smartctl -t short "/dev/$exhibit" >/dev/null
smartctl -t long "/dev/$exhibit" >/dev/null

record ata diskwitness acquire "/dev/$exhibit" -o ata.zip --clearing-logs
record sg diskwitness acquire "/dev/$(ls "/sys/block/$exhibit/device/scsi_generic")" -o sg.zip
record smartctl smartctl -r ioctl,2 -a "/dev/$exhibit"
record identify sg_sat_identify --raw "/dev/$exhibit"

record nvme diskwitness acquire /dev/nvme0n1 -o nvme.zip
record controller diskwitness acquire /dev/nvme0 -o controller.zip
record nvme-identify nvme id-ctrl /dev/nvme0 -o binary
record nvme-namespace nvme id-ns /dev/nvme0n1 -o binary
record nvme-01 nvme error-log /dev/nvme0 -o binary
record nvme-02 nvme smart-log /dev/nvme0 -o binary
record nvme-03 nvme fw-log /dev/nvme0 -o binary

record optical diskwitness acquire /dev/sr0 -o optical.zip
record stick diskwitness acquire "/dev/$stick" -o stick.zip
record closed su nobody -c "diskwitness acquire /dev/$exhibit -o /tmp/a.zip --unsigned"
chmod a+r "/dev/$exhibit"
record denied su nobody -c "diskwitness acquire /dev/$exhibit -o /tmp/a.zip --unsigned"
record left ls -A /tmp

printf 'n\np\n1\n\n\nw\n' | fdisk "/dev/$scratch" >/dev/null
mkdosfs "/dev/${scratch}1"
mount -t vfat "/dev/${scratch}1" /mnt
ln -s /mnt /tmp/link
record itself diskwitness acquire "/dev/$scratch" -o /tmp/link/new/a.zip
record devices diskwitness devices --json
record table diskwitness devices
record written ls -A /mnt

mount -t tmpfs -o size=16k tmpfs /mnt
record full diskwitness acquire "/dev/$exhibit" -o /mnt/full.zip
record recovered diskwitness acquire --recover /mnt/full.zip.journal -o recovered.zip

cp /root/.config/diskwitness/cert.pem .
cd / && umount /out
poweroff -f
