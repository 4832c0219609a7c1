package dev.satchel.protocol.upkeep;

/** Hears of long work, on the thread that does it. Throwing stops the work, which leaves all in order. */
public interface UpkeepListener {
    UpkeepListener NONE = new UpkeepListener() {
        @Override
        public void progress(String counted, long count) {}

        @Override
        public void fault(String sentence) {}
    };

    /** Is called often, with words such as "packs read". */
    void progress(String counted, long count);

    /** Something is damaged or missing. The work goes on. */
    void fault(String sentence);
}
