diskwitness_library(io dw_base Boost::iostreams)
