find_package(ZLIB REQUIRED GLOBAL)
pkg_check_modules(LIBQPDF REQUIRED IMPORTED_TARGET GLOBAL libqpdf)
diskwitness_library(signing dw_container dw_io dw_model OpenSSL::Crypto PkgConfig::LIBQPDF
                    spdlog::spdlog ZLIB::ZLIB)
# Debian 12 reaches PKCS#11 only through the deprecated ENGINE interface.
target_compile_definitions(dw_signing PRIVATE OPENSSL_SUPPRESS_DEPRECATED)
