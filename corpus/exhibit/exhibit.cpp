#include "corpus/exhibit/exhibit.hpp"

namespace dw::sim {

Evidence evidence_of(const Sectors& sectors) {
    Evidence evidence;
    for (const auto& [id, bytes] : sectors) {
        evidence.protocol = id.is_nvme() ? Protocol::nvme : Protocol::ata;
        put_log(evidence, {.id = id, .bytes = LogBytes(bytes)});
    }
    decode_logs(evidence);
    return evidence;
}

Evidence evidence_of(const Snapshot& snapshot) {
    Evidence evidence = evidence_of(snapshot.sectors);
    evidence.acquisition.time = StatedTime{snapshot.time, "UTC", StatedTime::By::acquisition};
    evidence.ata.native_max = snapshot.native_max;
    return evidence;
}

Evidence evidence_of(const SimulatedDrive& drive) {
    return evidence_of(drive.snapshot());
}

}  // namespace dw::sim
