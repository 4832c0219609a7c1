package dev.satchel.client.gather.ignore;

import java.util.List;

/** Matches a row of items against steps, of which one kind takes any run of items. It serves for letters and for names. */
final class WildcardMatcher {
    interface Test<S> {
        boolean takes(S step, int item);
    }

    private WildcardMatcher() {}

    /** Only the last wildcard is ever tried again, so no pattern takes longer than steps times items. */
    static <S> boolean match(List<S> steps, S anyRun, int items, Test<S> test) {
        int step = 0;
        int item = 0;
        int afterRun = -1;
        int runEnd = 0;
        while (item < items) {
            if (step < steps.size() && steps.get(step).equals(anyRun)) {
                afterRun = ++step;
                runEnd = item;
            } else if (step < steps.size() && test.takes(steps.get(step), item)) {
                step++;
                item++;
            } else if (afterRun >= 0) {
                step = afterRun;
                item = ++runEnd;
            } else {
                return false;
            }
        }
        while (step < steps.size() && steps.get(step).equals(anyRun)) {
            step++;
        }
        return step == steps.size();
    }
}
