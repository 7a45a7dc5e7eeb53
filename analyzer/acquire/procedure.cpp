#include "analyzer/acquire/procedure.hpp"

#include <exception>
#include <string>
#include <utility>

#include "analyzer/acquire/ata_procedure.hpp"
#include "analyzer/acquire/nvme_procedure.hpp"

namespace dw::acquire {
namespace {

void run_either_protocol(Session& session, const Target& target) {
    session.dialect.nvme_namespace = target.nvme_namespace;
    if (target.protocol != Protocol::nvme && acquire_ata(session, target.may_be_optical)) {
        return;
    }
    if (target.protocol != Protocol::ata && acquire_nvme(session)) {
        return;
    }
    throw Interrupted("it is not an ATA or NVMe drive: it takes no pass-through commands");
}

}  // namespace

Journal run_procedure(Transport& transport, JournalStore& store, Opening opening,
                      const Target& target, Observer observer) {
    Session session(transport, store, std::move(opening), std::move(observer));
    std::string interruption;
    try {
        run_either_protocol(session, target);
    } catch (const Interrupted& cause) {
        interruption = cause.what();
    } catch (const std::exception& defect) {
        // Even a defect of ours must not cost the examiner what has been read.
        interruption = std::string("diskwitness met an internal error: ") + defect.what();
    }
    return std::move(session).finish(std::move(interruption));
}

}  // namespace dw::acquire
