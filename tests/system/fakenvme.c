// For LD_PRELOAD: answers the NVMe admin ioctl from the sector folder FAKENVME_DIR, so that stock
// nvme-cli and smartctl can read a simulated drive. Give them /dev/null as the device. No ioctl
// reaches the kernel.

#include <errno.h>
#include <linux/ioctl.h>
#include <linux/nvme_ioctl.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { invalid_opcode = 0x4001, invalid_field = 0x4002, invalid_log_page = 0x4109 };

static int serve(const struct nvme_passthru_cmd* command, const char* name, long offset,
                 int if_missing) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s.bin", getenv("FAKENVME_DIR"), name);
    FILE* file = fopen(path, "rb");
    if (file == NULL) {
        return if_missing;
    }
    void* buffer = (void*)(uintptr_t)command->addr;
    if (command->data_len != 0) {
        memset(buffer, 0, command->data_len);
        fseek(file, offset, SEEK_SET);
        (void)!fread(buffer, 1, command->data_len, file);
    }
    fclose(file);
    return 0;
}

static int admin(const struct nvme_passthru_cmd* command) {
    const unsigned what = command->cdw10 & 0xff;
    if (command->opcode == 0x06) {
        const char* name = what == 1 ? "nvme-identify" : what == 0 ? "nvme-namespace" : "other";
        return serve(command, name, 0, invalid_field);
    }
    if (command->opcode == 0x02) {
        char name[16];
        snprintf(name, sizeof name, "nvme-%02x", what);
        return serve(command, name, command->cdw12, invalid_log_page);
    }
    return invalid_opcode;
}

int ioctl(int descriptor, unsigned long request, ...) {
    (void)descriptor;
    va_list arguments;
    va_start(arguments, request);
    const struct nvme_passthru_cmd* command = va_arg(arguments, void*);
    va_end(arguments);
    if (request == NVME_IOCTL_ID) {
        return 1;
    }
    if (request == NVME_IOCTL_ADMIN_CMD) {
        return admin(command);
    }
    errno = ENOTTY;
    return -1;
}
