package dev.satchel.client;

import dev.satchel.scope.TransactionId;
import java.util.List;
import java.util.Optional;

/** A transaction that is being committed, as one {@link CommitComponent} sees it. */
public interface PendingCommit {
    /** Can be asked at any time. */
    TransactionId id();

    /** Can be asked at any time. */
    Workspace workspace();

    /** The name that it was {@linkplain Workspace#open opened} under, if any. Can be asked at any time. */
    Optional<String> name();

    String message();

    void setMessage(String message);

    /** What it would deliver, with what earlier components have added. */
    List<GatheredChange> gathered();

    /** The files that it sends or labels, with the labels that they will have. Restored ones are not among them. */
    List<Item> files();

    /** Records last changes under the component's name. They are dropped if the commit is refused. */
    Changes changes();

    /** Tells the user something, as an {@link Event.Warned}, and lets the commit go ahead. */
    void warn(String sentence);
}
