#pragma once

#include "analysis/clustering/declarations.h"
#include "unblink/analysis/colocalize.h"

namespace unblink {

BoundOptions Bind(ColocalizeOptions& options);
BoundOptions Bind(SimulateColoursOptions& options);

Label LabelOfPartner(PartnerLabel of_partner, Label of_first);

}  // namespace unblink
