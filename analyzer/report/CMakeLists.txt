pkg_check_modules(typesetting REQUIRED cairo-pdf cairo-png pangocairo)
diskwitness_library(report dw_inspect dw_io dw_model dw_signing dw_pipeline)
target_include_directories(dw_report SYSTEM PRIVATE ${typesetting_INCLUDE_DIRS})
target_link_libraries(dw_report PRIVATE ${typesetting_LINK_LIBRARIES})
set(DISKWITNESS_FONT_PACKAGES fonts-noto-core fonts-noto-mono fonts-noto-cjk
    CACHE INTERNAL "The Debian packages of the fonts that PDF reports are set in")

file(READ render/page.css page_style)
file(READ render/page.js page_script)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS render/page.css render/page.js)
configure_file(render/page_assets.hpp.in page_assets.hpp @ONLY)
target_include_directories(dw_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
