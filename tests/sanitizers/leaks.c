// Linked into every program of a sanitized build.

// Fontconfig keeps its pointers as offsets, so what it still holds looks lost.
const char* __lsan_default_suppressions(void) {
    return "leak:libfontconfig\n";
}

const char* __lsan_default_options(void) {
    return "print_suppressions=0";
}
