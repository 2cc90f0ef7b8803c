#pragma once

#include <QStringList>

#include <filesystem>
#include <string>
#include <vector>

class QWidget;

namespace surely::gui {

class Document;

struct Example {
    QString name{};
    std::string text{};
};

/// The models that are compiled into the program, the tutorial's first.
std::vector<Example> examples();

/// Latest first.
QStringList recent_files();

/// Opening and saving, with their questions. Nothing unsaved is lost without the user's word.
class Files {
public:
    Files(Document& document, QWidget& window) : document_(document), window_(window) {}

    void open(const std::filesystem::path& path);
    void choose_and_open();
    void open_example(const Example& example);
    void start_new();
    void reload();

    /// These three are false where the user backed out or saving failed.
    bool save();
    bool save_as();
    bool may_close();

private:
    bool save_to(const std::filesystem::path& path);

    Document& document_;
    QWidget& window_;
};

} // namespace surely::gui
