#!/usr/bin/env bash
# Tries each way of installing diskwitness in a new Debian 12 root. "./run clean-room" calls this.
#
#   package   the .deb in build/, with nothing but what it depends on
#   git       a plain CMake build and install, from a git URL of this checkout's last commit
#   readme    ./run example and ./run test, as an ordinary user with sudo
#
# The packages come from the sources that this machine's apt uses.
set -euo pipefail

# In a mount namespace of its own, whatever is mounted in a root goes when this script ends.
if [[ ${CLEAN_ROOM_UNSHARED-} != yes ]]; then
    CLEAN_ROOM_UNSHARED=yes exec unshare --mount --propagation private "$0" "$@"
fi

checkout=$(readlink -f "$(dirname "$0")/../..")
work=$(mktemp -d -t -p /var/tmp diskwitness-clean-room-XXXXXX)
root=$work/root

remove_root() {
    if mountpoint -q "$root"; then
        umount --recursive --lazy "$root"
    fi
    rm -rf --one-file-system "$root"
}
trap 'remove_root; rm -rf --one-file-system "$work"' EXIT

inside() {
    chroot "$root" env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 \
        DEBIAN_FRONTEND=noninteractive "$@"
}

as_user() { inside runuser -l examiner -c "$1"; }

apt_install() { inside apt-get -qq install --yes --no-install-recommends "$@" >/dev/null; }

make_base() {
    local mirror
    # shellcheck disable=SC2016 # the format is apt's own
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | sed -n 1p)
    if [[ -z $mirror ]]; then
        echo "clean_room.sh: apt knows no source for Debian 12. Run apt-get update." >&2
        exit 1
    fi
    echo "== Making a Debian 12 root"
    debootstrap --variant=minbase --include=ca-certificates bookworm "$work/base" "$mirror" >"$work/log" ||
        { tail "$work/log" >&2 && exit 1; }
    rm "$work/base/etc/apt/sources.list"
    cp -aL /etc/apt/. "$work/base/etc/apt/"
    cp -L /etc/hosts /etc/resolv.conf "$work/base/etc/"
    printf '#!/bin/sh\nexit 101\n' >"$work/base/usr/sbin/policy-rc.d"
    chmod +x "$work/base/usr/sbin/policy-rc.d"
}

new_root() {
    remove_root
    cp -a "$work/base" "$root"
    mount --bind "$root" "$root"
    mount -t proc proc "$root/proc"
    mount -t sysfs -o ro sysfs "$root/sys"
    mount -t tmpfs tmpfs "$root/dev/shm"
    mount -t devpts -o newinstance,ptmxmode=0666 devpts "$root/dev/pts"
    ln -sf pts/ptmx "$root/dev/ptmx"
    inside useradd --create-home --shell /bin/bash examiner
    cp -r "$checkout/corpus/example/sectors" "$checkout/tests/install/main_job.sh" "$root/srv/"
}

clone_checkout() {
    git -c safe.directory='*' clone -q --bare "file://$checkout" "$root/srv/diskwitness.git"
    inside chown -R examiner /srv/diskwitness.git
    as_user 'git clone -q file:///srv/diskwitness.git'
}

try_package() {
    local packages=("$checkout"/build/diskwitness_*.deb)
    cp "${packages[-1]}" "$root/srv/diskwitness.deb"
    inside apt-get -qq update
    apt_install /srv/diskwitness.deb
    as_user '/srv/main_job.sh /srv/sectors'
    test -s "$root/usr/share/man/man1/diskwitness.1.gz"
    test -s "$root/usr/share/bash-completion/completions/diskwitness"
    test -s "$root/usr/share/zsh/vendor-completions/_diskwitness"
}

try_git() {
    local packages
    mapfile -t packages < <("$checkout/run" dependencies)
    inside apt-get -qq update
    apt_install "${packages[@]}"
    clone_checkout
    as_user "cd diskwitness && cmake -S . -B build && cmake --build build -j $(nproc) &&
             cmake --install build --prefix ~/prefix && cd && rm -rf diskwitness"
    as_user 'PATH=~/prefix/bin:/usr/bin /srv/main_job.sh /srv/sectors'
}

try_readme() {
    inside apt-get -qq update
    apt_install git sudo
    # As on a machine whose package lists were never fetched.
    rm -rf "$root"/var/lib/apt/lists/*
    echo 'examiner ALL=(ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/examiner"
    clone_checkout
    as_user 'cd diskwitness && ./run example && ./run test'
}

(($#)) || set -- package git readme
for way in "$@"; do
    if ! declare -F "try_$way" >/dev/null; then
        echo "clean_room.sh: \"$way\" is not package, git or readme." >&2
        exit 2
    fi
done
make_base
for way in "$@"; do
    echo "== Trying: $way"
    new_root
    "try_$way"
    echo "== Passed: $way"
done
