#pragma once

#include <QObject>

#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

namespace surely::gui {

/// A thread that runs only the latest job it was given. All calls come from the thread that made it.
class Worker {
public:
    /// Runs on the caller's thread, unless its job has been cancelled by then.
    using Delivery = std::function<void()>;
    /// Runs on the worker's thread, and must not throw.
    using Job = std::function<Delivery(const std::stop_token&)>;

    Worker();
    ~Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    /// `job` takes the place of the one that waits. The one that runs goes on.
    void submit(Job job);

    /// Nothing submitted so far will be delivered.
    void cancel();

    /// The last job has not been delivered yet.
    [[nodiscard]] bool busy() const { return delivered_ != submitted_; }

private:
    void serve(const std::stop_token& shutdown);

    QObject mailbox_;
    std::mutex mutex_;
    std::condition_variable_any wake_;
    Job waiting_;
    std::stop_source stop_;
    std::uint64_t submitted_ = 0;
    std::uint64_t delivered_ = 0;
    std::jthread thread_; ///< last, so that it ends before the rest
};

} // namespace surely::gui
