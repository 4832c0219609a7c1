package dev.satchel.testkit.link;

import java.io.InterruptedIOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What is wrong with the link at present. */
final class Conditions {
    private final List<Rule> rules = new ArrayList<>();
    private final List<SeenRequest> requests = new ArrayList<>();
    private volatile Shape shape = Shape.UNLIMITED;
    private volatile long largestBody = Long.MAX_VALUE;
    private boolean stalled;
    private int struck;

    private record Rule(Predicate<SeenRequest> matches, Fault fault, boolean repeats) {}

    synchronized void add(Predicate<SeenRequest> matches, Fault fault, boolean repeats) {
        rules.add(new Rule(matches, fault, repeats));
    }

    /** Notes a request, and returns the fault that strikes it, if any. */
    synchronized @Nullable Fault meet(SeenRequest request) {
        requests.add(request);
        if (request.length() > largestBody) {
            struck++;
            return Fault.status(413);
        }
        for (Iterator<Rule> each = rules.iterator(); each.hasNext(); ) {
            Rule rule = each.next();
            if (rule.matches().test(request)) {
                if (!rule.repeats()) {
                    each.remove();
                }
                struck++;
                return rule.fault();
            }
        }
        return null;
    }

    synchronized List<SeenRequest> requests() {
        return List.copyOf(requests);
    }

    synchronized int struck() {
        return struck;
    }

    Shape shape() {
        return shape;
    }

    void shape(Shape newShape) {
        shape = newShape;
    }

    long largestBody() {
        return largestBody;
    }

    void limitBodies(long bytes) {
        largestBody = bytes;
    }

    synchronized void stall() {
        stalled = true;
    }

    synchronized void awaitFlow(Socket socket) throws InterruptedIOException {
        try {
            while (stalled && !socket.isClosed()) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    synchronized void clear() {
        rules.clear();
        largestBody = Long.MAX_VALUE;
        stalled = false;
        notifyAll();
    }
}
