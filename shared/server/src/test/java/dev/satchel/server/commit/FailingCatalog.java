package dev.satchel.server.commit;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogTables;
import java.util.function.Function;

/** Makes one write fail, having done all its work. */
final class FailingCatalog implements Catalog {
    enum Moment {
        BEFORE_COMMIT,
        AFTER_COMMIT
    }

    private final Catalog real;
    private Moment moment;
    private int countdown;

    FailingCatalog(Catalog real) {
        this.real = real;
    }

    void fail(int nthWrite, Moment when) {
        countdown = nthWrite;
        moment = when;
    }

    void heal() {
        countdown = 0;
    }

    @Override
    public <T> T read(Function<CatalogTables, T> work) {
        return real.read(work);
    }

    @Override
    public <T> T write(Function<CatalogTables, T> work) {
        countdown--;
        return pass(Moment.AFTER_COMMIT, real.write(tables -> pass(Moment.BEFORE_COMMIT, work.apply(tables))));
    }

    @Override
    public <T> T snapshot(Function<CatalogTables, T> work) {
        return real.snapshot(work);
    }

    @Override
    public void check() {
        real.check();
    }

    @Override
    public void close() {}

    private <T> T pass(Moment now, T result) {
        if (countdown == 0 && now == moment) {
            throw ProblemCode.UNAVAILABLE.exception("The catalog went away.");
        }
        return result;
    }
}
