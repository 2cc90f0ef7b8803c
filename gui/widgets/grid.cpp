#include "gui/widgets/grid.hpp"

#include "gui/widgets/chart.hpp"
#include "gui/widgets/text.hpp"
#include "gui/widgets/text_cache.hpp"
#include "gui/widgets/theme.hpp"

#include <QComboBox>
#include <QHeaderView>
#include <QLineEdit>
#include <QPainter>
#include <QScopedValueRollback>
#include <QSortFilterProxyModel>
#include <QStyledItemDelegate>

#include <algorithm>
#include <limits>

namespace surely::gui {
namespace {

constexpr int cell_padding = 8;
constexpr int badge_width = 18;
constexpr int sort_role = Qt::UserRole;

Qt::Alignment alignment_of(const Column& column) {
    return Qt::AlignVCenter |
           (column.kind == Column::Kind::name || column.kind == Column::Kind::word ? Qt::AlignLeft : Qt::AlignRight);
}

} // namespace

class Grid::Source : public QAbstractTableModel {
public:
    explicit Source(Grid& grid) : QAbstractTableModel(&grid), columns_(grid.columns_) {}

    void set_row_count(int rows) {
        if (rows != rows_) {
            beginResetModel();
            rows_ = rows;
            endResetModel();
        }
    }

    [[nodiscard]] const Column& column(int number) const { return columns_.at(static_cast<std::size_t>(number)); }

    [[nodiscard]] Cell cell(const QModelIndex& index) const {
        return column(index.column()).cell(static_cast<std::size_t>(index.row()));
    }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override { return parent.isValid() ? 0 : rows_; }
    [[nodiscard]] int columnCount(const QModelIndex&) const override { return static_cast<int>(columns_.size()); }

    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override {
        const bool editable = index.isValid() && column(index.column()).edit;
        return QAbstractTableModel::flags(index) | (editable ? Qt::ItemIsEditable : Qt::NoItemFlags);
    }

    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        if (orientation == Qt::Vertical || section < 0) {
            return {};
        }
        switch (role) {
        case Qt::DisplayRole:
            return column(section).title;
        case Qt::ToolTipRole:
            return plain_tip(column(section).help);
        case Qt::TextAlignmentRole:
            return alignment_of(column(section)).toInt();
        default:
            return {};
        }
    }

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override {
        if (role != Qt::DisplayRole && role != Qt::EditRole && role != Qt::ToolTipRole && role != sort_role) {
            return {};
        }
        const Cell content = cell(index);
        if (role == Qt::ToolTipRole) {
            return plain_tip(content.tip);
        }
        if (role == sort_role && column(index.column()).kind >= Column::Kind::number) {
            return content.order.value_or(std::numeric_limits<double>::infinity());
        }
        return role == Qt::EditRole ? content.to_edit.value_or(content.text) : content.text;
    }

    bool setData(const QModelIndex& index, const QVariant& value, int role) override {
        const QString text = value.toString().trimmed();
        if (role == Qt::EditRole && text != data(index, role).toString()) {
            // Later, since the edit reloads the table, and the view is in the midst of using its indices.
            const auto apply = [&edit = column(index.column()).edit, row = static_cast<std::size_t>(index.row()),
                                text] { edit(row, text.toStdString()); };
            QMetaObject::invokeMethod(this, apply, Qt::QueuedConnection);
        }
        return true;
    }

private:
    const std::vector<Column>& columns_;
    int rows_ = 0;
};

/// Draws cells itself: going through the style takes several times as long.
class Grid::Painter : public QStyledItemDelegate {
public:
    explicit Painter(Grid& grid) : QStyledItemDelegate(&grid), grid_(grid) {}

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const Cell cell = grid_.source_->cell(grid_.sorted_->mapToSource(index));
        if (option.state.testFlag(QStyle::State_Selected)) {
            const bool focused = option.state.testFlag(QStyle::State_HasFocus);
            painter->fillRect(option.rect, tint(colors().accent, focused ? 0.28 : 0.14));
        } else if (index.row() % 2 == 1) {
            painter->fillRect(option.rect, tint(colors().text, 0.025));
        }
        QRect box = option.rect.adjusted(cell_padding, 0, -cell_padding, 0);
        if (cell.guarantee) {
            paint_guarantee(*painter, QRectF(box.left(), box.top(), 12, box.height()), *cell.guarantee);
            box.setLeft(box.left() + badge_width);
        }
        const Column& column = grid_.source_->column(index.column());
        const QColor& unusual = cell.tone == Cell::Tone::bad ? colors().failure : colors().muted;
        painter->setPen(cell.tone == Cell::Tone::normal ? colors().text : unusual);
        // A figure that grows during a drag may use the padding: shortened, it would read as another.
        const int spill = column.kind >= Column::Kind::number ? 200 : 0;
        texts_.draw(*painter, box.adjusted(-spill, 0, spill == 0 ? cell_padding / 2 : 0, 0), alignment_of(column),
                    cell.text);
    }

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                          const QModelIndex& index) const override {
        const Column& column = grid_.source_->column(index.column());
        if (column.choices.isEmpty()) {
            auto* line = new QLineEdit(parent);
            line->setAlignment(alignment_of(column));
            return line;
        }
        auto* list = new QComboBox(parent);
        list->addItems(column.choices);
        connect(list, &QComboBox::activated, &grid_, [&grid = grid_, list] {
            grid.commitData(list);
            grid.closeEditor(list, QAbstractItemDelegate::NoHint);
        });
        return list;
    }

private:
    Grid& grid_;
    mutable TextCache texts_;
};

Grid::Grid(std::vector<Column> columns, QString placeholder)
    : columns_(std::move(columns)), natural_widths_(columns_.size()), placeholder_(std::move(placeholder)),
      source_(new Source(*this)), sorted_(new QSortFilterProxyModel(this)) {
    sorted_->setSourceModel(source_);
    sorted_->setSortRole(sort_role);
    sorted_->setSortCaseSensitivity(Qt::CaseInsensitive);
    sorted_->setFilterCaseSensitivity(Qt::CaseInsensitive);
    sorted_->setFilterKeyColumn(-1);
    QTableView::setModel(sorted_);
    setItemDelegate(new Painter(*this));
    setFrameShape(QFrame::NoFrame);
    setShowGrid(false);
    setTabKeyNavigation(false);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setEditTriggers(DoubleClicked | EditKeyPressed | AnyKeyPressed);
    setHorizontalScrollMode(ScrollPerPixel);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 9);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    horizontalHeader()->setSortIndicatorClearable(true);
    setSortingEnabled(true);
    connect(horizontalHeader(), &QHeaderView::sortIndicatorChanged, this, [this] { measure_columns(); });
}

void Grid::reload(std::size_t rows) {
    const QScopedValueRollback quiet(by_program_, true);
    source_->set_row_count(static_cast<int>(rows));
    sorted_->invalidate();
    measure_columns();
    viewport()->update();
}

void Grid::repaint_results() {
    viewport()->update(0, rowViewportPosition(currentIndex().row()), viewport()->width(),
                       rowHeight(currentIndex().row()));
    for (int index = 0; index < source_->columnCount({}); ++index) {
        if (source_->column(index).is_result) {
            viewport()->update(columnViewportPosition(index), 0, columnWidth(index), viewport()->height());
        }
    }
}

void Grid::set_filter(const QString& text) {
    const QScopedValueRollback quiet(by_program_, true);
    sorted_->setFilterFixedString(text);
}

void Grid::choose_row(std::optional<std::size_t> row) {
    if (row == chosen_row()) {
        return;
    }
    const QScopedValueRollback quiet(by_program_, true);
    const int column = std::max(0, currentIndex().column());
    setCurrentIndex(row ? sorted_->mapFromSource(source_->index(static_cast<int>(*row), column)) : QModelIndex());
    scrollTo(currentIndex());
}

std::optional<std::size_t> Grid::chosen_row() const {
    const QItemSelection selection = selectionModel()->selection();
    if (selection.isEmpty()) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(sorted_->mapToSource(selection.front().topLeft()).row());
}

QModelIndex Grid::index_of(std::size_t row, const QString& column_title) const {
    const auto column = std::ranges::find(columns_, column_title, &Column::title) - columns_.begin();
    return sorted_->mapFromSource(source_->index(static_cast<int>(row), static_cast<int>(column)));
}

void Grid::selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) {
    QTableView::selectionChanged(selected, deselected);
    if (const auto row = chosen_row(); row && !by_program_ && row_chosen) {
        row_chosen(*row);
    }
}

void Grid::paintEvent(QPaintEvent* event) {
    QTableView::paintEvent(event);
    if (sorted_->rowCount() == 0) {
        QPainter painter(viewport());
        paint_placeholder(painter, viewport()->rect(),
                          source_->rowCount({}) == 0 ? placeholder_ : "Nothing matches the filter.");
    }
}

void Grid::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    fit_columns();
}

void Grid::measure_columns() {
    const QFontMetrics metrics = fontMetrics();
    const auto sampled = static_cast<std::size_t>(std::min(source_->rowCount({}), 100));
    for (std::size_t index = 0; index < columns_.size(); ++index) {
        const Column& column = columns_[index];
        if (column.applies && (sampled == 0 || !column.applies())) {
            natural_widths_[index] = 0;
            continue;
        }
        const bool sorts = horizontalHeader()->sortIndicatorSection() == static_cast<int>(index);
        int width = metrics.horizontalAdvance(column.title) + (sorts ? 18 : 2);
        for (std::size_t row = 0; row < sampled; ++row) {
            const Cell cell = column.cell(row);
            // Room for the longest guarantee keeps the columns still while verdicts change.
            width = std::max(width, cell.guarantee ? badge_width + metrics.horizontalAdvance("best-effort")
                                                   : metrics.horizontalAdvance(cell.text) + 1);
        }
        if (column.kind == Column::Kind::time) {
            width = std::max(width, metrics.horizontalAdvance("-888.8 ms"));
        }
        natural_widths_[index] = std::min(width, 20 * metrics.height()) + 2 * cell_padding;
    }
    fit_columns();
}

void Grid::fit_columns() {
    int room = viewport()->width();
    std::vector<int> widths(columns_.size());
    for (const bool spare : {false, true}) {
        for (std::size_t index = 0; index < columns_.size(); ++index) {
            if (columns_[index].spare == spare && (!spare || natural_widths_[index] <= room)) {
                widths[index] = natural_widths_[index];
                room -= widths[index];
            }
        }
    }
    auto left = static_cast<int>(widths.size()) - static_cast<int>(std::ranges::count(widths, 0));
    for (std::size_t index = 0; index < columns_.size(); ++index) {
        setColumnHidden(static_cast<int>(index), widths[index] == 0);
        if (widths[index] == 0) {
            continue;
        }
        // Spare room is shared out evenly. A shortage comes out of the names, as far as they can bear it.
        const int bearable = columns_[index].kind == Column::Kind::name ? std::min(0, 120 - widths[index]) : 0;
        const int change = room >= 0 ? room / left : std::max(room, bearable);
        setColumnWidth(static_cast<int>(index), widths[index] + change);
        room -= change;
        --left;
    }
}

} // namespace surely::gui
