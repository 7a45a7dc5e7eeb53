diskwitness_library(manual dw_cli)

add_executable(diskwitness-manual main.cpp)
target_link_libraries(diskwitness-manual PRIVATE dw_manual)

set(made ${PROJECT_BINARY_DIR}/manual)
add_custom_command(OUTPUT ${made}/diskwitness.1.gz ${made}/diskwitness ${made}/_diskwitness
           ${made}/findings.md
    COMMAND diskwitness-manual ${made}
    COMMAND gzip -9 --no-name --force ${made}/diskwitness.1
    DEPENDS diskwitness-manual VERBATIM)
add_custom_target(manual ALL DEPENDS ${made}/diskwitness.1.gz)

install(FILES ${made}/diskwitness.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/diskwitness DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${made}/_diskwitness DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
