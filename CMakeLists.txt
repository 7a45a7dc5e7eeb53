cmake_minimum_required(VERSION 3.25)
project(diskwitness VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Forensic analyzer of the logs that a drive keeps about itself")

option(DISKWITNESS_TESTS "Build the tests" OFF)
option(DISKWITNESS_WERROR "Treat warnings as errors" OFF)
set(DISKWITNESS_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=; needs clang")
option(CMAKE_UNITY_BUILD "Compile each library as one unit, which is much faster from clean" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_package(Boost 1.74 REQUIRED COMPONENTS program_options iostreams)

# Designated initializers leave the remaining fields at their defaults on purpose. At -O2,
# g++ 12 takes the copying of an empty std::optional for a read of uninitialised memory.
add_library(dw_settings INTERFACE)
target_include_directories(dw_settings INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(dw_settings INTERFACE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wformat=2 -Wimplicit-fallthrough
    -Wno-missing-field-initializers $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>
    $<$<BOOL:${DISKWITNESS_WERROR}>:-Werror>)

# Evidence comes from suspects, so whatever can be shipped is hardened.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-fcf-protection HAS_CF_PROTECTION)
if(CMAKE_BUILD_TYPE MATCHES "^(Release|RelWithDebInfo|MinSizeRel|None)$")
    include(CheckPIESupported)
    check_pie_supported()
    set(CMAKE_POSITION_INDEPENDENT_CODE ON)
    add_compile_options(-fno-semantic-interposition -fstack-protector-strong -fstack-clash-protection
        $<$<BOOL:${HAS_CF_PROTECTION}>:-fcf-protection> -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=3)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(LINKER:-z,relro,-z,now,-z,noexecstack,--as-needed)
endif()
if(DISKWITNESS_SANITIZE)
    add_compile_options(-fsanitize=${DISKWITNESS_SANITIZE} -fno-sanitize-recover=all -g1
        -fsanitize-ignorelist=${PROJECT_SOURCE_DIR}/tests/sanitizers/ignore.txt)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${DISKWITNESS_SANITIZE})
    add_library(leak_settings OBJECT tests/sanitizers/leaks.c)
    link_libraries(leak_settings)
endif()

# Makes the .cpp files of the current folder, except main.cpp, the library dw_<name>. The other
# arguments are all that it may call.
function(diskwitness_library name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(dw_${name} STATIC ${sources})
    target_link_libraries(dw_${name} PUBLIC dw_settings ${ARGN})
endfunction()

# Adds every folder below the current one that has a CMakeLists.txt.
function(diskwitness_subfolders)
    file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
    foreach(list IN LISTS lists)
        get_filename_component(folder ${list} DIRECTORY)
        add_subdirectory(${folder})
    endforeach()
endfunction()

add_subdirectory(formats)
add_subdirectory(analyzer)
add_subdirectory(corpus)
if(DISKWITNESS_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()

install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The diskwitness project <diskwitness@example.invalid>")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION admin)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Preserves the error and self-test logs of ATA and NVMe drives in a sealed
container, checks them, puts them in order and writes signed reports.")
# The libraries are read from the program. Only what it opens by name is listed.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
list(JOIN DISKWITNESS_FONT_PACKAGES ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libengine-pkcs11-openssl, openssl, unzip")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "poppler-utils, smartmontools")
include(CPack)
