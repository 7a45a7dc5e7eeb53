find_library(CCTZ_LIBRARY cctz REQUIRED)
diskwitness_library(chronology dw_validate ${CCTZ_LIBRARY})
