#include "analyzer/cli/program.hpp"

int main(int count, char** words) {
    return dw::cli::run_program({words + (count > 0 ? 1 : 0), words + count});
}
