// The decoder against GNU objdump: what one takes apart, the other must print the same.
#include "emulator/arithmetic/extended.hpp"
#include "emulator/decoder/instruction.hpp"
#include "tests/emulator/program.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <set>
#include <sstream>

namespace surely::test {
namespace {

using c40::Operand;
using c40::OperandKind;
using c40::Word;

constexpr c40::Address listing_origin = 0x10000000;

std::string register_name(std::size_t number) {
    static const std::vector<std::string> names{"r0",  "r1",  "r2",  "r3",  "r4",  "r5",   "r6",  "r7", "ar0",
                                                "ar1", "ar2", "ar3", "ar4", "ar5", "ar6",  "ar7", "dp", "ir0",
                                                "ir1", "bk",  "sp",  "st",  "die", "iie",  "iif", "rs", "re",
                                                "rc",  "r8",  "r9",  "r10", "r11", "ivtp", "tvtp"};
    return names.at(number);
}

std::string indirect_text(const Operand& operand) {
    const std::string base = register_name(operand.reg);
    if (operand.mode >= 0x18) {
        return "*" + base + (operand.mode == 0x18 ? "" : "++(ir0)b");
    }
    const std::string index =
        operand.mode < 8 ? std::to_string(operand.value) : fmt::format("ir{}", operand.mode / 8 - 1);
    const std::array<const char*, 8> before{"+", "-", "++", "--", "", "", "", ""};
    const std::array<const char*, 8> after{"", "", "", "", "++", "--", "++", "--"};
    const std::size_t form = operand.mode % 8;
    return fmt::format("*{}{}{}({}){}", before.at(form), base, after.at(form), index, form >= 6 ? "%" : "");
}

double value_of_short(Word half) {
    const c40::Extended number = c40::from_short(half);
    const double fraction = std::ldexp(number.mantissa & 0x7FFFFFFF, -31);
    return number.exponent == -128 ? 0 : std::ldexp((number.mantissa >> 31 != 0 ? -2 : 1) + fraction, number.exponent);
}

std::string operand_text(const Operand& operand, c40::Address address) {
    switch (operand.kind) {
    case OperandKind::reg:
        return register_name(operand.reg);
    case OperandKind::short_float:
        return fmt::format("{:f}", value_of_short(static_cast<Word>(operand.value)));
    case OperandKind::direct:
        return fmt::format("@{:#x}", operand.value);
    case OperandKind::indirect:
        return indirect_text(operand);
    case OperandKind::relative:
        return fmt::format("{:#x}", address + static_cast<Word>(operand.value));
    default:
        return std::to_string(operand.value);
    }
}

std::string operands_text(c40::Part part, c40::Address address) {
    if (part.mnemonic == "db") {
        std::swap(part.source, part.other);
    } else if (part.mnemonic == "stik") {
        part.source.value &= 31; // objdump prints the five bits without their sign
    } else if (part.mnemonic == "ldpk") {
        part.target = {};
    }
    std::string text;
    for (const Operand& operand : {part.source, part.other, part.target}) {
        if (operand.kind != OperandKind::none) {
            text += (text.empty() ? " " : ",") + operand_text(operand, address);
        }
    }
    return text;
}

std::string instruction_text(const c40::Instruction& instruction, c40::Address address) {
    const std::array<const char*, 21> conditions{"u",  "lo", "ls", "hi",  "hs", "eq",  "ne", "lt",   "le",  "gt", "ge",
                                                 "??", "nv", "v",  "nuf", "uf", "nlv", "lv", "nluf", "luf", "zuf"};
    const std::array<const char*, 4> delays{"", "d", "af", "at"};
    std::string text(instruction.first.mnemonic == "stik" ? "sti" : instruction.first.mnemonic);
    const bool always_delayed = text == "laj" || text == "lat";
    text += instruction.condition ? conditions.at(*instruction.condition) : "";
    text += instruction.lane ? std::to_string(*instruction.lane) : "";
    text += always_delayed ? "" : delays.at(static_cast<std::size_t>(instruction.delay));
    text += operands_text(instruction.first, address);
    if (instruction.parallel) {
        text += fmt::format(" || {}{}", instruction.parallel->mnemonic, operands_text(*instruction.parallel, address));
    }
    return text;
}

/// Each of the 2,048 values of the top eleven bits, with operand fields of every shape.
std::vector<Word> sample_words() {
    std::mt19937 random(4);
    std::vector<Word> words{0x06000000, 0x06000001, 0x66000000};
    for (Word top = 0; top < 2048; ++top) {
        for (const Word mask : {0xFFFFU, 0xFFFFU, 0xFF00U, 0x3FFFU, 0x1F1FU, 0x0707U, 0x1F07U, 0x001FU, 0x0007U}) {
            for (const Word middle : {0x1FU, 0x07U}) {
                words.push_back(top << 21 | (static_cast<Word>(random()) & (middle << 16 | mask)));
            }
        }
        for (const Word low : {0x030000U, 0x010001U, 0x05FFFFU, 0x1B0007U, 0x101234U}) {
            words.push_back(top << 21 | low);
        }
    }
    // objdump calls all of these RPTB, also the word that the assembler makes of RPTBD.
    std::erase_if(words, [](Word word) { return word >> 24 == 0x79 && word >= 0x79200000; });
    // objdump remembers each load of DP and adds that page to the addresses it prints, so those loads come last.
    std::ranges::stable_partition(words, [](Word word) { return word >> 16 != 0x5070 && word >> 16 != 0x1F70; });
    return words;
}

std::vector<std::string> objdump_texts(const std::vector<Word>& words) {
    const Sandbox sandbox;
    std::string bytes;
    for (const Word word : words) {
        for (int shift = 0; shift < 32; shift += 8) {
            bytes += static_cast<char>(word >> shift);
        }
    }
    sandbox.write("words.bin", bytes);
    const Outcome listing =
        sandbox.run({toolchain_program("objdump"), "-Dz", "-EL", "-b", "binary", "-m", "tic4x", "--no-show-raw-insn",
                     fmt::format("--adjust-vma={}", listing_origin), "words.bin"});
    INFO(listing.err);
    REQUIRE(listing.status == 0);
    std::vector<std::string> texts;
    std::istringstream lines(listing.out);
    for (std::string line; std::getline(lines, line);) {
        if (const std::size_t tab = line.find(":\t"); tab != std::string::npos) {
            texts.push_back(line.substr(tab + 2));
        }
    }
    return texts;
}

/// What objdump prints although the C4x has no such instruction.
bool objdump_is_lax(const std::string& text) {
    const auto has = [&](const std::string& part) { return text.find(part) != std::string::npos; };
    const std::string mnemonic = text.substr(0, text.find(' '));
    if (mnemonic == "mh2" || mnemonic == "mh3" || mnemonic == "lopower" || mnemonic == "maxspeed" || text == "sigi") {
        return true;
    }
    if (has("vtp")) {
        return mnemonic != "ldep" || text.ends_with("vtp");
    }
    // A register of 32 bits as an operand of a floating-point instruction.
    const bool floating =
        has("f ") || mnemonic.starts_with("ldf") ||
        std::set<std::string>{"fix", "float", "lde", "ldm", "norm", "rnd", "stfi", "toieee", "frieee"}.contains(
            mnemonic);
    for (unsigned number = 8; floating && number < 28; ++number) {
        if (has(" " + register_name(number)) || has("," + register_name(number))) {
            return true;
        }
    }
    return false;
}

TEST_CASE("the decoder agrees with objdump") {
    const std::vector<Word> words = sample_words();
    const std::vector<std::string> texts = objdump_texts(words);
    REQUIRE(texts.size() == words.size());
    std::string differences;
    std::set<c40::Operation> operations;
    for (c40::Address index = 0; index < words.size(); ++index) {
        const auto instruction = c40::decode(words[index]);
        const std::string& theirs = texts[index];
        const std::string ours = instruction ? instruction_text(*instruction, listing_origin + index) : "illegal";
        if (instruction ? ours != theirs : theirs != fmt::format("{:08x}", words[index]) && !objdump_is_lax(theirs)) {
            differences += fmt::format("{:08x}: {} | {}\n", words[index], ours, theirs);
        }
        if (instruction) {
            operations.insert(instruction->first.operation);
        }
    }
    INFO(differences);
    CHECK(differences.empty());
    CHECK(operations.size() == static_cast<std::size_t>(c40::Operation::unsupported) + 1);
}

} // namespace
} // namespace surely::test
