#pragma once

#include <QDialogButtonBox>

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <stop_token>

class QDialog;

namespace surely::gui {

std::filesystem::path to_path(const QString& name);
QString name_of(const std::filesystem::path& path);

/// Lays `dialog` out as `parts`, one below the other, over a row of `buttons` that close it.
QDialogButtonBox* lay_out(QDialog& dialog, const QString& title, std::initializer_list<QWidget*> parts,
                          QDialogButtonBox::StandardButtons buttons);

/// `details` are shown as they are, in a fixed-width font.
void show_error(QWidget* parent, const QString& headline, const std::string& details);

/// Runs `work`, and shows what it throws under `headline`. False if it threw.
bool attempt(QWidget* parent, const QString& headline, const std::function<void()>& work);

/// A file name without a suffix gets that of the chosen filter, which reads "Words (*.suffix ...)".
std::optional<std::filesystem::path> ask_where_to_save(QWidget* parent, const QString& title,
                                                       const std::filesystem::path& suggestion,
                                                       const QStringList& filters);

/// What a job may use while it runs.
struct JobControl {
    std::stop_token stop;
    std::atomic<double>& progress; ///< 0 to 1; until it is set, the bar only shows activity
};

/// Runs `work` on another thread, behind a progress bar with a Cancel button, and shows what it throws.
/// True if it ran to its end and was not cancelled.
bool run_job(QWidget* parent, const QString& doing, const std::function<void(const JobControl&)>& work);

} // namespace surely::gui
