# Runs at every build, since the commit changes without CMake being run again. The output is
# touched only when it differs.
set(COMMIT unknown)
if(EXISTS ${CHECKOUT}/.git)
    execute_process(COMMAND git --no-optional-locks describe --always --dirty --abbrev=12 --exclude=*
        WORKING_DIRECTORY ${CHECKOUT} OUTPUT_VARIABLE described OUTPUT_STRIP_TRAILING_WHITESPACE
        ERROR_QUIET)
    if(described)
        set(COMMIT ${described})
    endif()
endif()
string(REPLACE "," "\\n  " INGREDIENTS "${INGREDIENTS}")
configure_file(${CMAKE_CURRENT_LIST_DIR}/build_info.cpp.in ${OUTPUT} @ONLY)
