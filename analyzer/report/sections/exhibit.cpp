#include <fmt/core.h>

#include <utility>

#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

Fields drive_fields(const Analysis& analysis) {
    const DriveIdentity& drive = analysis.drive;
    const std::string missing = "not in the evidence";
    Fields fields;
    add_field(fields, "Model", drive.model.value_or(missing));
    add_field(fields, "Serial number", drive.serial.value_or(missing + ", or blanked out"));
    add_field(fields, "World wide name", drive.wwn.value_or(missing), drive.wwn.has_value());
    add_field(fields, "Firmware", drive.firmware.value_or(missing));
    std::string capacity = missing;
    if (drive.capacity) {
        capacity =
            fmt::format("{} ({} bytes{})", size_text(*drive.capacity), grouped(*drive.capacity),
                        drive.sector_size ? ", in sectors of " + grouped(*drive.sector_size) : "");
    }
    add_field(fields, "Capacity", capacity);
    add_field(fields, "Interface", drive.protocol == Protocol::nvme ? "NVMe" : "ATA");
    return fields;
}

void add_case_fields(Fields& fields, const CaseDetails& details) {
    add_field(fields, "Case", details.case_number);
    add_field(fields, "Item", details.item);
    add_field(fields, "Examiner", details.examiner);
    std::string_view label = "Notes";
    for (const std::string_view line : split(details.notes, '\n')) {
        if (!trim(line).empty()) {
            add_field(fields, std::exchange(label, ""), std::string(trim(line)));
        }
    }
}

void add_seal_fields(Fields& fields, const AcquisitionAnalysis& acquisition) {
    const std::optional<Seal>& seal = acquisition.evidence.seal;
    add_field(fields, "Evidence hash (SHA-256)", acquisition.evidence_hash, true);
    if (!seal) {
        add_field(fields, "Sealed by",
                  "Nobody: the evidence came as loose files, in no container.");
        return;
    }
    if (seal->signers.empty()) {
        add_field(fields, "Sealed by", "Nobody: the container's hashes hold, but it is unsigned.");
    }
    for (const Seal::Signer& signer : seal->signers) {
        add_field(fields, &signer == seal->signers.data() ? "Sealed by" : "Countersigned by",
                  signer.name + (signer.self_signed ? " (self-signed: nobody vouches for this name)"
                                                    : " (the name in its certificate; this report "
                                                      "did not check who issued that)"));
        add_field(fields, "Signer's fingerprint", signer.fingerprint, true);
    }
}

// What the container says, where this report was given other details.
void add_sealed_case(Fields& fields, const CaseDetails& sealed, const CaseDetails& shown) {
    const auto add = [&](std::string_view label, std::string CaseDetails::*member) {
        add_field(fields, label, sealed.*member == shown.*member ? "" : sealed.*member);
    };
    add("Case, as recorded then", &CaseDetails::case_number);
    add("Item, as recorded then", &CaseDetails::item);
    add("Notes, as recorded then", &CaseDetails::notes);
}

void add_image(Blocks& blocks, const ImageLink& image) {
    Fields fields;
    add_field(fields, "File", image.name);
    add_field(fields, "Made with", image.tool);
    if (image.acquired_at) {
        const StatedTime& time = *image.acquired_at;
        add_field(fields, "Made at",
                  fmt::format("{} {}", table_time(time.clock),
                              time.zone.empty() ? "(time zone not stated)" : time.zone));
    }
    add_field(fields, "Description", image.description);
    add_field(fields, "Model", image.model);
    add_field(fields, "Serial number", image.serial);
    add_field(fields, "Size", image.size ? counted(*image.size, "byte") : "");
    add_case_fields(fields, image.case_details);
    for (const ImageLink::Hash& hash : image.hashes) {
        add_field(fields, fmt::format("Stored hash ({})", hash.algorithm), hash.value, true);
    }
    blocks.emplace_back(Heading{"Linked disk image"});
    blocks.emplace_back(std::move(fields));
    blocks.emplace_back(
        Note{"These details are as the imaging tool stored them. The image was not hashed again."});
}

}  // namespace

Blocks exhibit_section(const Analysis& analysis) {
    const CaseDetails details = case_of(analysis);
    Fields fields = drive_fields(analysis);
    add_case_fields(fields, details);
    Blocks blocks{
        Paragraph{"The drive's particulars are those that it gave itself. They should "
                  "be compared with its label."}};
    for (std::size_t i = 0; i < analysis.acquisitions.size(); ++i) {
        if (analysis.acquisitions.size() > 1) {
            blocks.emplace_back(std::exchange(fields, {}));
            add_acquisition_heading(blocks, analysis, i);
        }
        add_seal_fields(fields, analysis.acquisitions[i]);
        add_sealed_case(fields, analysis.acquisitions[i].evidence.acquisition.case_details,
                        details);
    }
    blocks.emplace_back(std::move(fields));
    for (const AcquisitionAnalysis& acquisition : analysis.acquisitions) {
        for (const ImageLink& image : acquisition.evidence.acquisition.images) {
            add_image(blocks, image);
        }
    }
    return blocks;
}

}  // namespace dw::doc
