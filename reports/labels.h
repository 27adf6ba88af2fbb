#pragma once

#include <string>

#include "core/label.h"

// Keys, and the names that are made from keys, in plain words. Text that is no key is left as it is.
namespace limen {

/// "mask delay" for "task.mask.delay_s".
std::string key_words(const std::string& key);
/// "s".
std::string key_unit(const std::string& key);
/// "Mask delay (s)".
std::string key_label(const std::string& key);
/// "mask delay 0.1 s".
std::string setting_words(const std::string& key, const std::string& value);

/// "Cr1 contrast 0.02, frequency 3 cy/deg" for "cr1.contrast=0.02, cr1.frequency_cpd=3".
std::string plain_name(const ConditionLabel& label);

}  // namespace limen
