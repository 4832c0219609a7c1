package dev.satchel.desktop.window.support;

import com.google.common.collect.ImmutableSet;
import dev.satchel.client.Event;
import dev.satchel.client.Support;
import dev.satchel.client.TransactionFilter;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.window.session.WindowEvents;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.WindowPage;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** The transactions that match the filters. It reads only while its page is shown. */
final class TransactionsViewModel {
    enum States {
        ALL(state -> true),
        UNFINISHED(state -> !state.isFinished()),
        BLOCKED(TransactionState.BLOCKED::equals),
        UNDER_WAY(TransactionState::isUnderWay),
        PAUSED(TransactionState.PAUSED::equals),
        OPEN(TransactionState.OPEN::equals),
        COMMITTED(TransactionState.COMMITTED::equals),
        ROLLED_BACK(TransactionState.ROLLED_BACK::equals);

        private final ImmutableSet<TransactionState> members;

        States(Predicate<TransactionState> member) {
            members = Stream.of(TransactionState.values()).filter(member).collect(ImmutableSet.toImmutableSet());
        }
    }

    enum Age {
        ANY,
        DAY,
        WEEK,
        OVER_A_DAY,
        OVER_A_WEEK
    }

    enum EmptyReason {
        LOADING,
        NONE,
        NO_MATCH
    }

    private final RecordsViewModel source;
    private final PageNavigation navigation;
    private final LatestLoader loads;
    private final ObjectProperty<States> states = new SimpleObjectProperty<>(States.ALL);
    private final ObjectProperty<Age> age = new SimpleObjectProperty<>(Age.ANY);
    private final StringProperty text = new SimpleStringProperty("");
    private final ObjectProperty<List<TransactionInfo>> rows = new SimpleObjectProperty<>(List.of());
    private final ObjectProperty<EmptyReason> emptyReason = new SimpleObjectProperty<>(EmptyReason.LOADING);

    @Inject
    TransactionsViewModel(
            RecordsViewModel source, WindowEvents events, PageNavigation navigation, BackgroundTasks background) {
        this.source = source;
        this.navigation = navigation;
        this.loads = background.latest();
        Ui.onChange(this::load, states, age, text, navigation.page());
        source.records().addListener((property, before, now) -> {
            rows.set(List.of());
            emptyReason.set(EmptyReason.LOADING);
            clearFilters();
            load();
        });
        events.on(Event.Changed.class, changed -> journalChanged());
        events.on(Event.Gathered.class, gathered -> journalChanged());
        load();
    }

    ObjectProperty<States> states() {
        return states;
    }

    ObjectProperty<Age> age() {
        return age;
    }

    StringProperty text() {
        return text;
    }

    ReadOnlyObjectProperty<List<TransactionInfo>> rows() {
        return rows;
    }

    /** Why there are no rows, when there are none. */
    ReadOnlyObjectProperty<EmptyReason> emptyReason() {
        return emptyReason;
    }

    void clearFilters() {
        states.set(States.ALL);
        age.set(Age.ANY);
        text.set("");
    }

    void export(Support.Format format) {
        source.export(rows.get().stream().map(TransactionInfo::id).toList(), format);
    }

    private void journalChanged() {
        if (source.records().get().isLive()) {
            load();
        }
    }

    private void load() {
        if (!navigation.page().get().equals(WindowPage.SUPPORT)) {
            return;
        }
        SupportRecords records = source.records().get();
        TransactionFilter filter = filter(records.now());
        boolean narrowed = states.get() != States.ALL
                || age.get() != Age.ANY
                || !filter.text().isEmpty();
        loads.load(cancellation -> filter.apply(records.inspector(), cancellation), found -> {
            emptyReason.set(narrowed ? EmptyReason.NO_MATCH : EmptyReason.NONE);
            if (!found.equals(rows.get())) {
                rows.set(found);
            }
        });
    }

    private TransactionFilter filter(Instant now) {
        Instant dayAgo = now.minus(Duration.ofDays(1));
        Instant weekAgo = now.minus(Duration.ofDays(7));
        Instant since = switch (age.get()) {
            case DAY -> dayAgo;
            case WEEK -> weekAgo;
            default -> Instant.MIN;
        };
        Instant until = switch (age.get()) {
            case OVER_A_DAY -> dayAgo;
            case OVER_A_WEEK -> weekAgo;
            default -> Instant.MAX;
        };
        return new TransactionFilter(states.get().members, since, until, text.get());
    }
}
