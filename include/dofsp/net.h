#pragma once

// Private runs, in which each party has a process of its own. Link dofsp::net.
//
// Nothing here prints, or changes a signal, a limit or any other setting of the process. That
// includes gRPC's own log, which is the host program's to set.

#include "dofsp/client.h"
#include "dofsp/dofsp.h"
#include "dofsp/job.h"
#include "dofsp/keys.h"
#include "dofsp/server.h"
