# Debian's own Python, because that is the one that sees the python3-* packages.
find_program(DISKWITNESS_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)\\.py" "system_\\1" name ${script})
    add_test(NAME ${name} COMMAND ${DISKWITNESS_PYTHON} -B -m pytest ${script})
    set_tests_properties(${name} PROPERTIES LABELS system TIMEOUT 900
        ENVIRONMENT DISKWITNESS_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()

# It keeps two cores busy, and would starve a virtual machine beside it.
set_tests_properties(system_population PROPERTIES PROCESSORS 2)
