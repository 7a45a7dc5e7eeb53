find_package(doctest REQUIRED)

# A test runs once, so optimising its own code costs more time than it saves.
add_compile_options("$<$<CONFIG:Release>:-O0;-U_FORTIFY_SOURCE>")

# Makes the .cpp files of the current folder the doctest program test_<name>, linked with the
# libraries given.
function(diskwitness_test name)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    add_executable(test_${name} ${sources})
    target_link_libraries(test_${name} PRIVATE dw_test_support ${ARGN})
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES LABELS unit)
endfunction()

diskwitness_subfolders()
