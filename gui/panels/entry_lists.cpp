#include "gui/panels/cells.hpp"
#include "gui/panels/follower.hpp"
#include "gui/panels/pages.hpp"
#include "gui/session/editing.hpp"
#include "gui/widgets/icons.hpp"
#include "gui/widgets/text.hpp"
#include "models/words.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

#include <algorithm>

namespace surely::gui {
namespace {

/// A table over one of the model's lists, with buttons to add to it and remove from it.
class EntryList : public Follower<QWidget> {
public:
    using Follower::Follower;

protected:
    using Kind = Column::Kind;

    void build(const QString& name, std::vector<Column> columns, const QString& about,
               const std::function<void()>& add) {
        grid_ = new Grid(std::move(columns), "There are none yet.");
        grid_->setObjectName(name);
        auto* adder = new QPushButton(icon_of(Glyph::add), "Add");
        remover_ = new QPushButton(icon_of(Glyph::remove), "Remove");
        adder->setObjectName("add to " + name);
        remover_->setObjectName("remove from " + name);
        connect(adder, &QPushButton::clicked, this, add);
        connect(remover_, &QPushButton::clicked, this,
                [this] { remove_entry(session(), places_[*grid_->chosen_row()]); });
        connect(grid_->selectionModel(), &QItemSelectionModel::selectionChanged, this,
                [this] { remover_->setEnabled(grid_->chosen_row().has_value()); });
        // Even while hidden: a table must never have more rows than its list.
        connect(&session(), &Session::model_changed, this, [this] { take_model(); });
        auto* foot = new QHBoxLayout;
        foot->setContentsMargins(8, 0, 6, 6);
        foot->addWidget(as_muted(plain_label(about)), 1);
        foot->addWidget(adder);
        foot->addWidget(remover_);
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins(0, 0, 0, 0);
        column->addWidget(grid_, 1);
        column->addLayout(foot);
    }

    [[nodiscard]] virtual std::vector<Place> places() const = 0;
    [[nodiscard]] Place place_of(std::size_t row) const { return places_[row]; }
    [[nodiscard]] Grid& grid() const { return *grid_; }

    [[nodiscard]] Column typed(const QString& title, Kind kind, const char* key,
                               std::function<Cell(std::size_t)> cell) {
        return {title, kind, std::move(cell), [this, key](std::size_t row, const std::string& text) {
                    set_value(session(), places_[row], key, text);
                }};
    }

    [[nodiscard]] Column timed(const QString& title, const char* key,
                               const std::function<Duration(std::size_t)>& time) {
        const Rounding rounding = std::string_view(key) == "period" ? Rounding::down : Rounding::up;
        return {title, Kind::time, [time, rounding](std::size_t row) { return time_cell(time(row), rounding); },
                [this, key, time](std::size_t row, const std::string& text) {
                    set_time(session(), places_[row], key, text, time(row));
                }};
    }

    void refresh() override { grid_->reload(places_.size()); }

private:
    void take_model() {
        places_ = places();
        refresh();
        remover_->setEnabled(grid_->chosen_row().has_value());
    }

    Grid* grid_ = nullptr;
    QPushButton* remover_ = nullptr;
    std::vector<Place> places_;
};

std::vector<Place> places_in(Section section, std::size_t count) {
    std::vector<Place> places(count, {section});
    for (std::size_t index = 0; index < count; ++index) {
        places[index].index = index;
    }
    return places;
}

class ReservationList : public EntryList {
public:
    explicit ReservationList(Session& session) : EntryList(session) {
        const auto at = [&session](std::size_t row) -> const Reservation& {
            return session.model().platform.overheads[row];
        };
        build(
            "reservations",
            {typed("Reservation", Kind::name, "name", [at](std::size_t row) { return text_cell(at(row).name); }),
             timed("Period", "period", [at](std::size_t row) { return at(row).period; }),
             timed("WCET", "wcet", [at](std::size_t row) { return at(row).wcet; }),
             timed("Jitter", "jitter", [at](std::size_t row) { return at(row).jitter; }),
             {"Load", Kind::number, [at](std::size_t row) { return share_cell(ratio(at(row).wcet, at(row).period)); }},
             typed("Source", Kind::word, "source",
                   [at](std::size_t row) { return text_cell(at(row).source ? to_string(*at(row).source) : ""); }),
             typed("Entry", Kind::name, "entry", [at](std::size_t row) { return text_cell(at(row).entry); })},
            "Processor time set aside above every task, as for interrupts.", [&session] { add_reservation(session); });
    }

private:
    [[nodiscard]] std::vector<Place> places() const override {
        return places_in(Section::reservation, session().model().platform.overheads.size());
    }
};

class ResourceList : public EntryList {
public:
    explicit ResourceList(Session& session) : EntryList(session) {
        build(
            "resources",
            {typed("Resource", Kind::name, "resource", [this](std::size_t row) { return text_cell(at(row).resource); }),
             {"Task", Kind::name, [this](std::size_t row) { return text_cell(user(row).name); }},
             timed("Hold", "hold", [this](std::size_t row) { return at(row).hold; }),
             typed("Times a job", Kind::number, "count",
                   [this](std::size_t row) { return number_cell(at(row).count); }),
             {"Ceiling rank", Kind::number, [this](std::size_t row) { return ceiling_of(at(row).resource); }},
             typed("Within", Kind::name, "within", [this](std::size_t row) { return text_cell(at(row).within); })},
            "Add gives the selected task a lock. Tasks that name the same resource share it.",
            [&session] { add_use(session, session.selected().value_or(0)); });
    }

private:
    [[nodiscard]] const Task& user(std::size_t row) const { return session().model().tasks[place_of(row).index]; }
    [[nodiscard]] const ResourceUse& at(std::size_t row) const { return user(row).uses[place_of(row).inner]; }

    [[nodiscard]] Cell ceiling_of(const std::string& resource) const {
        if (const Frame* frame = session().frame()) {
            const std::vector<ResourceCeiling>& ceilings = frame->analysis().resources;
            const auto found = std::ranges::find(ceilings, resource, &ResourceCeiling::resource);
            if (found != ceilings.end() && found->rank) {
                return muted(number_cell(static_cast<std::int64_t>(*found->rank)));
            }
        }
        return {};
    }

    [[nodiscard]] std::vector<Place> places() const override {
        std::vector<Place> uses;
        for (std::size_t task = 0; task < session().model().tasks.size(); ++task) {
            for (std::size_t use = 0; use < session().model().tasks[task].uses.size(); ++use) {
                uses.push_back({Section::use, task, use});
            }
        }
        return uses;
    }
};

class ModeList : public EntryList {
public:
    explicit ModeList(Session& session) : EntryList(session) {
        build("modes",
              {typed("Mode", Kind::name, "name", [this](std::size_t row) { return text_cell(at(row).name); }),
               {"Tasks changed", Kind::number,
                [this](std::size_t row) { return number_cell(std::ssize(at(row).tasks)); }},
               result("Utilisation", Kind::number,
                      [](const ModeAnalysis& mode) { return share_cell(mode.analysis.utilization); }),
               result(
                   "Time to leave", Kind::time,
                   [](const ModeAnalysis& mode) { return time_cell(mode.latency.value_or(Duration()), Rounding::up); }),
               result("Verdict", Kind::word,
                      [](const ModeAnalysis& mode) {
                          return mode.analysis.ok ? Cell{.text = "passes"}
                                                  : Cell{.text = "fails", .tone = Cell::Tone::bad};
                      })},
              "Best service first. Choose a mode, then edit its tasks in the table or with the sliders.",
              [&session] { add_mode(session); });
        grid().row_chosen = [&session](std::size_t row) {
            QTimer::singleShot(0, &session, [&session, row] { session.choose_mode(row); });
        };
    }

private:
    [[nodiscard]] const Mode& at(std::size_t row) const { return session().document().model()->modes[row]; }

    [[nodiscard]] Column result(const QString& title, Kind kind, Cell (*cell)(const ModeAnalysis&)) const {
        return {title, kind, [this, cell](std::size_t row) {
                    const Frame* frame = session().frame();
                    return frame != nullptr && row < frame->system.modes.size() ? cell(frame->system.modes[row])
                                                                                : Cell{};
                }};
    }

    [[nodiscard]] std::vector<Place> places() const override {
        return places_in(Section::mode, session().document().model()->modes.size());
    }
};

} // namespace

QWidget* make_reservation_list(Session& session) {
    return new ReservationList(session);
}

QWidget* make_resource_list(Session& session) {
    return new ResourceList(session);
}

QWidget* make_mode_list(Session& session) {
    return new ModeList(session);
}

} // namespace surely::gui
