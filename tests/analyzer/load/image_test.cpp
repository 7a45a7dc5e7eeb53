#include "analyzer/load/image.hpp"

#include <doctest/doctest.h>
#include <libewf.h>

#include <array>

#include "corpus/exhibit/exhibit.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::test {
namespace {

// ewfacquire records a model and a serial number only from a real device.
ImageLink image_of(std::string_view model, std::string_view serial) {
    const TempFolder folder;
    std::string stem = (folder / "disk").string();
    const std::array<char*, 1> names{stem.data()};
    const Bytes content(64 * page_size);
    libewf_handle_t* handle = nullptr;
    libewf_handle_initialize(&handle, nullptr);
    REQUIRE(libewf_handle_open(handle, names.data(), 1, LIBEWF_OPEN_WRITE, nullptr) == 1);
    libewf_handle_set_format(handle, LIBEWF_FORMAT_ENCASE6, nullptr);
    libewf_handle_set_media_size(handle, content.size(), nullptr);
    for (const auto& [key, value] :
         {std::pair("model", model), std::pair("serial_number", serial)}) {
        libewf_handle_set_utf8_header_value(handle, as_bytes(key).data(), as_bytes(key).size(),
                                            as_bytes(value).data(), value.size(), nullptr);
    }
    libewf_handle_write_buffer(handle, content.data(), content.size(), nullptr);
    libewf_handle_close(handle, nullptr);
    libewf_handle_free(&handle, nullptr);
    return read_image(folder / "disk.E01");
}

std::string mismatches(std::string_view model, std::string_view serial) {
    Evidence evidence =
        sim::evidence_of(sim::SimulatedDrive({.model = "SIMULATED DW2000-11XY", .sectors = 64}));
    evidence.acquisition.images.push_back(image_of(model, serial));
    check_images(evidence);
    std::string text;
    for (const Notice& notice : evidence.notices) {
        text += notice.text;
    }
    return text;
}

}  // namespace

TEST_CASE("an image of the same drive raises nothing, however the imager shortened the model") {
    CHECK(mismatches("SIMULATED DW2000-11XY", "SIM4K7Q2M9").empty());
    CHECK(mismatches("ATA SIMULATED DW2000", " SIM4K7Q2M9").empty());
    CHECK(mismatches("SIMULATED DW2000-11XY ATA Device", "0000000000").empty());
    CHECK(mismatches("ATA SIMULATED DW2000 SCSI Disk Device", "SIM4K7Q2M9").empty());
}

TEST_CASE("another serial number or model is named with both values") {
    CHECK(
        mismatches("SIMULATED DW2000-11XY", "SIM4K7Q2M8") ==
        "The image disk.E01 records the serial number SIM4K7Q2M8, but the drive gives SIM4K7Q2M9.");
    CHECK(mismatches("SIMULATED DW3000", "SIM4K7Q2M9")
              .starts_with("The image disk.E01 records the model"));
}

}  // namespace dw::test
