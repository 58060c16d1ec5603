#pragma once

#include <stdexcept>

namespace dofsp {

/// The base of every error that dofsp throws. `what()` names the cause and the mend.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Bad usage, or a file that cannot be read as asked.
class InputError : public Error {
 public:
  using Error::Error;
};

/// Another node failed, refused or disagreed.
class PeerError : public Error {
 public:
  using Error::Error;
};

}  // namespace dofsp
