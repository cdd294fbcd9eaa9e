#pragma once

namespace unblink {

// Of a piece of a molecule from another, in errors of one point. It is a judgement from real
// traces: two on one spot differ by 1.4, and those that linking leaves apart are the ones that
// differ more.
inline constexpr double kPieceOffset = 2;

}  // namespace unblink
