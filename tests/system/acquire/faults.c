/*
 * An LD_PRELOAD layer above a fake drive that makes one SG_IO call go wrong.
 *
 *   FAULT_AT     the number of the call, from 0
 *   FAULT        kill, interrupt, unplug, untouched (success, with no data) or output (every later
 *                sync fails)
 *   FAULT_TRACE  a file that gets a letter for each event: C a command, S a sync
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <scsi/sg.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static long calls;

static bool fault_is(const char* kind) {
    const char* chosen = getenv("FAULT");
    return chosen && strcmp(chosen, kind) == 0 && calls > strtol(getenv("FAULT_AT"), NULL, 10);
}

static void trace(const char* letter) {
    const char* path = getenv("FAULT_TRACE");
    if (path) {
        const int file = open(path, O_WRONLY | O_CREAT | O_APPEND, 0644);
        if (write(file, letter, 1) != 1 || close(file) != 0) {
            abort();
        }
    }
}

static int sync_or_fail(long call, int file) {
    trace("S");
    if (fault_is("output")) {
        errno = EIO;
        return -1;
    }
    return (int)syscall(call, file);
}

int fsync(int file) {
    return sync_or_fail(SYS_fsync, file);
}

int fdatasync(int file) {
    return sync_or_fail(SYS_fdatasync, file);
}

int ioctl(int device, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void* argument = va_arg(arguments, void*);
    va_end(arguments);
    int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
    if (request != SG_IO) {
        return next(device, request, argument);
    }

    ++calls;
    trace("C");
    if ((fcntl(device, F_GETFL) & O_ACCMODE) != O_RDONLY) {
        abort();
    }
    if (fault_is("unplug")) {
        errno = ENODEV;
        return -1;
    }
    if (fault_is("untouched")) {
        return 0;
    }
    const int result = next(device, request, argument);
    if (fault_is("kill") || fault_is("interrupt")) {
        kill(getpid(), fault_is("kill") ? SIGKILL : SIGINT);
    }
    return result;
}
