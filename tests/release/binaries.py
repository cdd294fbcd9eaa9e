"""What a library is built for, exports and needs. It is the only test of macOS."""

import hashlib
import re
import struct

import lief


def assert_sound_for_linux(content, processor, exports):
    binary = lief.ELF.parse(content)
    assert binary.header.machine_type.name == {"x64": "X86_64", "arm64": "AARCH64"}[processor]
    assert {symbol.name for symbol in binary.exported_symbols} == exports
    assert all(re.match(r"(lib(c|m|dl|pthread)\.so|ld-linux)", need) for need in binary.libraries)
    versions = [symbol.symbol_version for symbol in binary.imported_symbols]
    needed = {used.symbol_version_auxiliary.name for used in versions if used.has_auxiliary_version}
    assert max(int(re.fullmatch(r"GLIBC_2\.(\d+).*", name)[1]) for name in needed) <= 28


def assert_sound_for_windows(content, exports, also_needs=frozenset()):
    binary = lief.PE.parse(content)
    assert binary.header.machine.name == "AMD64"
    # pybind11 exports its exceptions. On Windows no other library can take them for its own.
    names = {entry.name for entry in binary.get_export().entries}
    assert {name for name in names if "8pybind11" not in name} == exports
    # These come with Windows 10.
    own = r"(kernel32|ntdll|advapi32|api-ms-win-[a-z0-9-]+)\.dll"
    assert {need for need in binary.libraries if not re.fullmatch(own, need.lower())} == also_needs


def is_signed(content):
    """Whether the code directory holds the SHA-256 of every page before it, as the system asks."""
    signature = lief.MachO.parse(content).at(0).code_signature
    start = signature.data_offset
    magic, _, _, slot, offset = struct.unpack_from(">5I", content, start)
    assert (magic, slot) == (0xFADE0CC0, 0)
    directory = content[start + offset :]
    magic, _, _, _, first, _, _, pages, limit, size, kind, _, bits = struct.unpack_from(
        ">9I4B", directory
    )
    assert (magic, kind, limit) == (0xFADE0C02, 2, start)
    signed = content[:limit]
    hashes = [hashlib.sha256(signed[i : i + 2**bits]).digest() for i in range(0, limit, 2**bits)]
    return directory[first : first + pages * size] == b"".join(hashes)


def assert_sound_for_macos(content, processor, exports):
    kind, oldest = {"x64": ("X86_64", [10, 15, 0]), "arm64": ("ARM64", [11, 0, 0])}[processor]
    fat = lief.MachO.parse(content)
    binary = fat.at(0)
    assert (binary.header.cpu_type.name, binary.header.file_type.name) == (kind, "DYLIB")
    assert list(binary.build_version.minos) == oldest
    assert {symbol.name[1:] for symbol in binary.exported_symbols} == exports
    needed = {need.name for need in binary.libraries if need.command.name != "ID_DYLIB"}
    assert needed == {"/usr/lib/libSystem.B.dylib"}
    # Nothing is left to the system's C++ runtime, or to whichever library was loaded first.
    assert [symbol.name for symbol in binary.imported_symbols if "__Z" in symbol.name] == []
    assert not binary.header.has(lief.MachO.Header.FLAGS.BINDS_TO_WEAK)
    assert binary.get_section("__unwind_info").size > 0
    assert is_signed(content)
    middle = len(content) // 2
    assert not is_signed(content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :])
