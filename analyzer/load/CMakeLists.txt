pkg_check_modules(EWF REQUIRED IMPORTED_TARGET libewf)
diskwitness_library(load dw_dumps dw_io dw_signing PkgConfig::EWF)
