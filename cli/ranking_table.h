#pragma once

#include "dofsp/catalog.h"
#include "dofsp/result.h"

namespace dofsp::cli {

/// Prints the top items as a table for a person to read. Items that tie share a place.
void print_ranking(const Catalog& catalog, const Question& question,
                   const std::vector<Group>& ranking);

}  // namespace dofsp::cli
