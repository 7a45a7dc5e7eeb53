pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
diskwitness_library(container dw_evidence PkgConfig::LIBZIP)
