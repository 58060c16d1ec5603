#pragma once

#include <functional>
#include <memory>
#include <string>

#include "text/text.h"

struct icalcomponent_impl;

namespace dofsp {

using Component = std::unique_ptr<icalcomponent_impl, void (*)(icalcomponent_impl*)>;

/// Hands over each VTIMEZONE, or else each VEVENT and VFREEBUSY, with its offset. A component keeps
/// only the properties that say when it is, so an event's text goes no further than this. A UID and
/// a TZID become "x" and their bytes in hexadecimal. Throws `InputError` if one of those does not
/// parse, or the file is cut short.
void for_each_component(const Text& text, bool zones,
                        const std::function<void(Component, std::size_t offset)>& visit);

}  // namespace dofsp
