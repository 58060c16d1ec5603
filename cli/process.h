#pragma once

namespace dofsp::cli {

/// The process-wide settings that the program wants, and that a library must leave to its host.
/// Call it before any thread starts.
void set_up_process();
/// For networked runs, once the catalog is read.
void tune_malloc_for_runs();

}  // namespace dofsp::cli
