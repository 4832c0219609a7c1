package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogTables;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The right to drop things from the catalog, which one sweep or repair has at a time. Whoever asks next takes it over,
 * so a crash blocks nobody. It is unrelated to the leases that uploads have on packs.
 */
final class UpkeepLease {
    private static final Duration RENEWAL_INTERVAL = Duration.ofSeconds(10);

    private final Catalog catalog;
    private final Clock clock;
    private final long number;
    private Instant lastWrite;

    private UpkeepLease(Catalog catalog, Clock clock, long number) {
        this.catalog = catalog;
        this.clock = clock;
        this.number = number;
        this.lastWrite = clock.instant();
    }

    static UpkeepLease take(Catalog catalog, Clock clock) {
        return takeIfIdleSince(catalog, clock, Catalog.END_OF_TIME).orElseThrow();
    }

    static Optional<UpkeepLease> takeIfIdleSince(Catalog catalog, Clock clock, Instant since) {
        OptionalLong number = catalog.write(tables -> tables.upkeep().takeTurn(clock.instant(), since));
        return number.isEmpty() ? Optional.empty() : Optional.of(new UpkeepLease(catalog, clock, number.getAsLong()));
    }

    <T> T write(Function<CatalogTables, T> work) {
        lastWrite = clock.instant();
        return catalog.write(tables -> {
            if (!tables.upkeep().holdTurn(number, lastWrite)) {
                throw ProblemCode.WRONG_STATE.exception(
                        "Another sweep has begun, and will finish the work of this one.");
            }
            return work.apply(tables);
        });
    }

    void update(Consumer<CatalogTables> work) {
        write(tables -> {
            work.accept(tables);
            return true;
        });
    }

    /**
     * A listener that renews the lease as progress is reported, so that no other server thinks that the sweep was cut
     * off.
     */
    UpkeepListener renewingListener(UpkeepListener next) {
        return new UpkeepListener() {
            @Override
            public void progress(String counted, long count) {
                renewIfDue();
                next.progress(counted, count);
            }

            @Override
            public void fault(String sentence) {
                next.fault(sentence);
            }
        };
    }

    private void renewIfDue() {
        if (clock.instant().isAfter(lastWrite.plus(RENEWAL_INTERVAL))) {
            update(tables -> {});
        }
    }
}
