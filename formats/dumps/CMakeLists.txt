diskwitness_library(dumps dw_evidence Boost::iostreams)
