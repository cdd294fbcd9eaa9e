#pragma once

// The whole public interface.
#include "unblink/analysis/batch.h"
#include "unblink/analysis/calibrate.h"
#include "unblink/analysis/catalogue.h"
#include "unblink/analysis/clustering.h"
#include "unblink/analysis/convert.h"
#include "unblink/analysis/correct.h"
#include "unblink/analysis/figure.h"
#include "unblink/analysis/info.h"
#include "unblink/analysis/kinetics.h"
#include "unblink/analysis/simulate.h"
#include "unblink/analysis/summary.h"
#include "unblink/analysis/undrift.h"
#include "unblink/base/error.h"
#include "unblink/base/version.h"
#include "unblink/table/table.h"
