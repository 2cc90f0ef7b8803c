#include "emulator/image.hpp"
#include "fuzz/target.hpp"

void surely::fuzz::try_input(std::string_view input) {
    try {
        c40::read_coff(input);
    } catch (const c40::ImageError& error) {
        require(*error.what() != '\0', "a refusal says why");
    }
}
