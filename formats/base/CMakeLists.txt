find_path(RAPIDJSON_HEADERS rapidjson/writer.h REQUIRED)
diskwitness_library(base fmt::fmt OpenSSL::Crypto)
target_include_directories(dw_base SYSTEM PRIVATE ${RAPIDJSON_HEADERS})
