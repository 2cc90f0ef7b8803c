#include "gui/session/worker.hpp"

#include <utility>

namespace surely::gui {

Worker::Worker() : thread_([this](const std::stop_token& shutdown) { serve(shutdown); }) {}

Worker::~Worker() {
    cancel();
}

void Worker::submit(Job job) {
    {
        const std::lock_guard lock(mutex_);
        waiting_ = std::move(job);
        ++submitted_;
    }
    wake_.notify_one();
}

void Worker::cancel() {
    const std::lock_guard lock(mutex_);
    waiting_ = {};
    std::exchange(stop_, {}).request_stop();
    delivered_ = submitted_;
}

void Worker::serve(const std::stop_token& shutdown) {
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, shutdown, [this] { return waiting_ != nullptr; })) {
        const Job job = std::exchange(waiting_, {});
        const std::stop_token stop = stop_.get_token();
        const std::uint64_t number = submitted_;
        lock.unlock();
        const auto deliver = [this, stop, number, delivery = job(stop)] {
            if (!stop.stop_requested()) {
                delivered_ = number;
                delivery();
            }
        };
        QMetaObject::invokeMethod(&mailbox_, deliver, Qt::QueuedConnection);
        lock.lock();
    }
}

} // namespace surely::gui
