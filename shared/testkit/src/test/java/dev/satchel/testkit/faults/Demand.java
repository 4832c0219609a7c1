package dev.satchel.testkit.faults;

/** What a fault that has been laid is waiting for its user to do. */
enum Demand {
    NOTHING(0),
    ANY_WORK(20),
    /** A client that has met a proxy's limit sends no large request again. */
    LARGE_UPLOAD(2),
    DOWNLOAD(5);

    /** After these, the fault is given up and not counted. */
    final int mostTurns;

    Demand(int mostTurns) {
        this.mostTurns = mostTurns;
    }
}
