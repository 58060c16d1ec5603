#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "console.h"
#include "dofsp/client.h"
#include "problem/outcome.h"

namespace dofsp::cli {

struct ResultStyle {
  Scheme scheme{};
  Question question{};
  bool json = false;
  bool directions = false;  ///< Whether symbols split into upload and download.
  /// For a party that did not lead: the JSON then says which run this was, in place of its cost.
  std::optional<std::chrono::sys_seconds> announced{};
  std::optional<bool> stale{};  ///< Whether that run predates the party's answer, where known.
};

/// The result in a few words, without its items.
std::string describe(const Request& request, const Question& question, const Result& result);

/// Prints the result alone on standard output.
void print_result(const Catalog& catalog, const Request& request, const Result& result,
                  const ResultStyle& style);

void print_announcement(const net::Job& job, const net::Announcement& heard, bool json);

int exit_code(const Result& result);

/// Prints the result and its summary, and returns the exit code.
int conclude(const Catalog& catalog, const Request& request, const Result& result,
             const ResultStyle& style, Console& console);

}  // namespace dofsp::cli
