package dev.satchel.client.deliver.outbox;

import com.google.inject.ImplementedBy;

/** What the system says of the cost of its connection. */
@ImplementedBy(SystemConnectionCost.class)
interface ConnectionCost {
    /** False too if the system cannot say. It may take seconds, and is called by one thread at a time. */
    boolean isMetered();
}
