package dev.satchel.desktop.window.history;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Ability;
import dev.satchel.client.Browser;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Inspector;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.session.RemoteSummary;
import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A remote's commits; for a remote that keeps no log, those that this computer has delivered. Its methods do I/O. */
record CommitHistory(RemoteSummary remote, Inspector inspector) {
    private static final int JOURNAL_READ = 2000;

    Browser.Answer<Receipt> log(@Nullable Receipt after, int limit, Cancellation cancellation) {
        if (remote.can(Ability.LOG)) {
            return remote.browser().log(after, limit, cancellation);
        }
        List<Receipt> own =
                delivered().map(info -> requireNonNull(info.receipt())).toList();
        return new Browser.Answer<>(
                own.stream()
                        .skip(after == null ? 0 : own.indexOf(after) + 1)
                        .limit(limit)
                        .toList(),
                new Browser.Origin(null, null));
    }

    void differences(Receipt commit, Consumer<Difference> differences, Cancellation cancellation) {
        if (remote.can(Ability.LOG)) {
            remote.browser().differences(commit, differences, cancellation);
        } else {
            written(commit, entry -> differences.accept(new Difference(entry.path(), null, entry)), cancellation);
        }
    }

    /** Lists a commit's files. The journal comes first: it works offline, and has the unchanged files too. */
    void written(Receipt commit, Consumer<Entry> entries, Cancellation cancellation) {
        Optional<TransactionInfo> own = delivered()
                .filter(info -> requireNonNull(info.receipt()).transaction().equals(commit.transaction()))
                .findFirst();
        if (own.isPresent()) {
            inspector.delivered(own.get().id(), entries);
        } else {
            remote.browser()
                    .differences(
                            commit, each -> Optional.ofNullable(each.after()).ifPresent(entries), cancellation);
        }
    }

    private Stream<TransactionInfo> delivered() {
        return inspector.all(JOURNAL_READ).stream()
                .filter(info -> info.kind() == TransactionInfo.Kind.UPLOAD
                        && info.receipt() != null
                        && info.remote().equals(remote.address()));
    }
}
