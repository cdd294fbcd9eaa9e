#pragma once

namespace unblink {

// Limits what the calling thread starts from now on, such as reading and writing, to so many
// threads. The option `threads` of an analysis overrides it. 0 lifts it. Returns the earlier limit.
int LimitThreads(int count);

}  // namespace unblink
