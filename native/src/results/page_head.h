#pragma once

#include <string_view>

namespace unblink {

// How every report begins.
inline constexpr std::string_view kPageHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1f24; max-width: 58rem; margin: 2rem auto;
       padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.2rem; margin-top: 2.2rem; }
.verdict { font-size: 1.15rem; background: #eaf3fa; border-left: 5px solid #0072b2; padding: 1rem; }
.alert, .warnings li { background: #fdf3e3; border-left: 5px solid #e69f00; padding: .5rem 1rem; }
.warnings { list-style: none; padding: 0; } .warnings li { margin: .5rem 0; }
.note, figcaption { color: #555c66; font-size: .92rem; }
table { border-collapse: collapse; width: 100%; margin-bottom: 1rem; table-layout: fixed; }
th, td { text-align: left; padding: .22rem .6rem; border-bottom: 1px solid #e1e4e8; }
figure { margin: 1rem 0; break-inside: avoid; } img { max-width: 100%; }
.field img { width: 100%; } .plots { display: flex; flex-wrap: wrap; column-gap: 1rem; }
.curves { flex: 1 1 28rem; } .curves:has(img + img) { flex-basis: 100%; }
.curves img { width: 28rem; } .curves:has(img + img + img) img { width: 19rem; }
.wide { table-layout: auto; overflow-wrap: normal; }
</style>
)";

}  // namespace unblink
