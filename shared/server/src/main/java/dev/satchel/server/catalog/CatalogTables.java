package dev.satchel.server.catalog;

import dev.satchel.storage.sql.Sql;

/** The catalog, as one transaction sees it. */
public final class CatalogTables {
    private final Sql sql;

    CatalogTables(Sql sql) {
        this.sql = sql;
    }

    public RevisionTable revisions() {
        return new RevisionTable(sql);
    }

    public NodeTable nodes() {
        return new NodeTable(sql);
    }

    public TouchTable touches() {
        return new TouchTable(sql);
    }

    public SearchTable search() {
        return new SearchTable(sql);
    }

    public PackTable packs() {
        return new PackTable(sql);
    }

    public UploadTable uploads() {
        return new UploadTable(sql);
    }

    public TusTable tus() {
        return new TusTable(sql);
    }

    public TokenTable tokens() {
        return new TokenTable(sql);
    }

    public UpkeepTable upkeep() {
        return new UpkeepTable(sql);
    }

    public PackLifeTable packLives() {
        return new PackLifeTable(sql);
    }

    public DamageTable damage() {
        return new DamageTable(sql);
    }

    public FileDigestTable fileDigests() {
        return new FileDigestTable(sql);
    }

    public UpkeepProgressTable progress() {
        return new UpkeepProgressTable(sql);
    }

    Sql sql() {
        return sql;
    }
}
