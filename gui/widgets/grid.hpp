#pragma once

#include "models/model.hpp"

#include <QTableView>

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

class QSortFilterProxyModel;

namespace surely::gui {

struct Cell {
    enum class Tone : std::uint8_t { normal, muted, bad };

    QString text{};
    Tone tone = Tone::normal;
    std::optional<double> order{}; ///< what a number or a time sorts by; blanks come last
    std::optional<Guarantee> guarantee{};
    std::optional<QString> to_edit{}; ///< what an editor starts with, where that is not the text
    QString tip{};
};

struct Column {
    enum class Kind : std::uint8_t { name, word, number, time };

    QString title{};
    Kind kind = Kind::time;
    std::function<Cell(std::size_t row)> cell{};
    std::function<void(std::size_t row, const std::string& text)> edit{}; ///< empty: read-only
    QStringList choices{};
    QString help{};
    bool spare = false;              ///< shown only where there is room
    bool is_result = false;          ///< may change in every row when one row does
    std::function<bool()> applies{}; ///< whether the model has any use for it; empty: always
};

/// A table that sorts, filters and edits in place, over cells that it asks for as it draws them.
/// Rows are numbered as their source has them, whatever the order on screen.
class Grid : public QTableView {
public:
    std::function<void(std::size_t row)> row_chosen;

    /// `placeholder` is shown while there are no rows.
    Grid(std::vector<Column> columns, QString placeholder);

    /// Reads all cells anew, and sorts and filters them.
    void reload(std::size_t rows);

    /// Draws the chosen row and the columns of results anew, and moves nothing.
    void repaint_results();

    void set_filter(const QString& text);
    void choose_row(std::optional<std::size_t> row);
    [[nodiscard]] std::optional<std::size_t> chosen_row() const;

    /// Invalid for a row that the filter hides.
    [[nodiscard]] QModelIndex index_of(std::size_t row, const QString& column_title) const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) override;

private:
    class Source;
    class Painter;

    void measure_columns();
    void fit_columns();

    std::vector<Column> columns_;
    std::vector<int> natural_widths_;
    QString placeholder_;
    Source* source_;
    QSortFilterProxyModel* sorted_;
    bool by_program_ = false; ///< the selection is changing, and not by the user's hand
};

} // namespace surely::gui
