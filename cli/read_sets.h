#pragma once

#include <string>
#include <vector>

#include "dofsp/catalog.h"

namespace dofsp::cli {

/// Throws `InputError` if two paths are one pipe, which the second would find empty.
void check_read_once(const std::vector<std::string>& paths);

/// Reads sets, each with its own options, on several threads. Messages and the first error come in
/// the order of the files.
std::vector<Set> read_sets(const Catalog& catalog, const std::vector<std::string>& paths,
                           const std::vector<SetOptions>& options, unsigned threads);

}  // namespace dofsp::cli
