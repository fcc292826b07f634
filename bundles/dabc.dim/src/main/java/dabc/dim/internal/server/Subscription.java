package dabc.dim.internal.server;

import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.Timers;
import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.Update;
import java.time.Duration;

/** One client's standing request for one service. */
final class Subscription {
    final Session session;
    final Service service;

    private final Request request;
    private final Timers.Timer period;

    Subscription(EventLoop loop, Session session, Service service, Request request) {
        this.session = session;
        this.service = service;
        // Without the data, which would pin a frame of any size.
        this.request = Request.of(service.name, request.id(), request.word(), request.periodSeconds());
        period = loop.timer(this::tick);
    }

    int id() {
        return request.id();
    }

    void start() {
        service.subscriptions.add(this);
        if (request.wantsCurrent()) {
            service.currentFor(session).forEach(value -> send(service.stamp(value)));
        }
        armPeriod();
    }

    void stop() {
        service.subscriptions.remove(this);
        period.cancel();
    }

    void changed(Update update) {
        if (request.wantsChanges()) {
            send(update);
        }
    }

    void sendCurrent() {
        send(service.stamp(service.currentFor(session).get(0)));
    }

    private void tick() {
        sendCurrent();
        armPeriod();
    }

    private void armPeriod() {
        if (request.wantsPeriodic()) {
            period.arm(Duration.ofSeconds(request.periodSeconds()));
        }
    }

    private void send(Update update) {
        session.send(new Update(id(), request.isStamped() ? update.time() : null, update.quality(), update.data()));
    }
}
