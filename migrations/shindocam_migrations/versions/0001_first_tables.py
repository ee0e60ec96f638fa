"""First tables."""

import sqlalchemy as sa
from alembic import op

from shindocam_store import dialects

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "audit_log",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("actor_id", sa.Uuid(), nullable=True),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("subject_id", sa.Uuid(), nullable=True),
        sa.Column("detail", sa.JSON(none_as_null=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_audit_log")),
    )
    op.create_index(op.f("ix_audit_log_created_at"), "audit_log", ["created_at"], unique=False)
    op.create_table(
        "avs30_sheets",
        sa.Column("sheet_row", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("sheet_column", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("known_cells", sa.Integer(), nullable=False),
        sa.Column("speeds_zlib", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("sheet_row", "sheet_column", name=op.f("pk_avs30_sheets")),
    )
    op.create_table(
        "boundaries",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("prefecture", sa.Text(), nullable=False),
        sa.Column("west", sa.Double(), nullable=False),
        sa.Column("south", sa.Double(), nullable=False),
        sa.Column("east", sa.Double(), nullable=False),
        sa.Column("north", sa.Double(), nullable=False),
        sa.Column("outline_wkb", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_boundaries")),
        sa.UniqueConstraint("code", name=op.f("uq_boundaries_code")),
    )
    op.create_table(
        "events",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("origin_time", dialects.UtcDateTime(), nullable=False),
        sa.Column("lat", sa.Double(), nullable=True),
        sa.Column("lon", sa.Double(), nullable=True),
        sa.Column("depth_km", sa.Double(), nullable=True),
        sa.Column("magnitude", sa.Double(), nullable=True),
        sa.Column("magnitude_type", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("simulated", sa.Boolean(), nullable=False),
        sa.Column("provisional", sa.Boolean(), nullable=False),
        sa.Column("cancelled", sa.Boolean(), nullable=False),
        sa.Column("reports", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("updated_at", dialects.UtcDateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_events")),
    )
    op.create_index(op.f("ix_events_origin_time_id"), "events", ["origin_time", "id"], unique=False)
    op.create_table(
        "facilities",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("row", sa.Integer(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("lat", sa.Double(), nullable=False),
        sa.Column("lon", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_facilities")),
        sa.UniqueConstraint("row", name=op.f("uq_facilities_row")),
    )
    op.create_table(
        "fetched_documents",
        sa.Column("url_sha256", sa.Text(), nullable=False),
        sa.Column("etag", sa.Text(), nullable=True),
        sa.Column("fetched_at", dialects.UtcDateTime(), nullable=False),
        sa.PrimaryKeyConstraint("url_sha256", name=op.f("pk_fetched_documents")),
    )
    op.create_index(
        op.f("ix_fetched_documents_fetched_at"), "fetched_documents", ["fetched_at"], unique=False
    )
    op.create_table(
        "locks",
        sa.Column("name", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_locks")),
    )
    op.create_table(
        "loose_files",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("delete_after", dialects.UtcDateTime(), nullable=False),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_loose_files")),
    )
    op.create_index(
        op.f("ix_loose_files_delete_after"), "loose_files", ["delete_after"], unique=False
    )
    op.create_table(
        "planned_events",
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.Column("revised_at", dialects.UtcDateTime(), nullable=False),
        sa.PrimaryKeyConstraint("event_id", name=op.f("pk_planned_events")),
    )
    op.create_table(
        "recorders",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("lease_until", dialects.UtcDateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_recorders")),
    )
    op.create_table(
        "users",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("username", sa.Text(), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=True),
        sa.Column("role", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_users")),
        sa.UniqueConstraint("username", name=op.f("uq_users_username")),
    )
    op.create_table(
        "event_aliases",
        sa.Column("alias", sa.Text(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.ForeignKeyConstraint(
            ["event_id"], ["events.id"], name=op.f("fk_event_aliases_event_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("alias", name=op.f("pk_event_aliases")),
    )
    op.create_index(op.f("ix_event_aliases_event_id"), "event_aliases", ["event_id"], unique=False)
    op.create_table(
        "map_versions",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("inputs_sha256", sa.Text(), nullable=False),
        sa.Column("event", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("stations", sa.Integer(), nullable=False),
        sa.Column("cameras", sa.Integer(), nullable=False),
        sa.Column("set_aside", sa.Integer(), nullable=False),
        sa.Column("bounds", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("max_intensity", sa.Double(), nullable=True),
        sa.Column("max_intensity_sigma", sa.Double(), nullable=True),
        sa.Column("outliers", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("grid_npz", sa.LargeBinary(), nullable=True),
        sa.Column("listing_json_zlib", sa.LargeBinary(), nullable=False),
        sa.Column("comparison_json", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["event_id"], ["events.id"], name=op.f("fk_map_versions_event_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_map_versions")),
        sa.UniqueConstraint("event_id", "version", name=op.f("uq_map_versions_event_id_version")),
    )
    op.create_table(
        "partial_records",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("start_time", dialects.UtcDateTime(), nullable=False),
        sa.Column("sample_hz", sa.Double(), nullable=False),
        sa.Column("traces_gal", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["event_id"],
            ["events.id"],
            name=op.f("fk_partial_records_event_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_partial_records")),
        sa.UniqueConstraint(
            "event_id",
            "code",
            "start_time",
            name=op.f("uq_partial_records_event_id_code_start_time"),
        ),
    )
    op.create_table(
        "rebuilds",
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.Column("wanted", sa.BigInteger(), nullable=False),
        sa.Column("taken", sa.BigInteger(), nullable=False),
        sa.Column("built", sa.BigInteger(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("due_at", dialects.UtcDateTime(), nullable=True),
        sa.Column("claim_id", sa.Uuid(), nullable=True),
        sa.ForeignKeyConstraint(
            ["event_id"], ["events.id"], name=op.f("fk_rebuilds_event_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("event_id", name=op.f("pk_rebuilds")),
    )
    op.create_index(op.f("ix_rebuilds_due_at"), "rebuilds", ["due_at"], unique=False)
    op.create_table(
        "sites",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("owner_id", sa.Uuid(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("floor", sa.Integer(), nullable=False),
        sa.Column("storeys", sa.Integer(), nullable=True),
        sa.Column("building", sa.Text(), nullable=True),
        sa.Column("review_state", sa.Text(), nullable=False),
        sa.Column("public", sa.Boolean(), nullable=False),
        sa.Column("mesh_code", sa.Text(), nullable=False),
        sa.Column("cell_lat", sa.Double(), nullable=False),
        sa.Column("cell_lon", sa.Double(), nullable=False),
        sa.Column("lat", sa.Double(), nullable=False),
        sa.Column("lon", sa.Double(), nullable=False),
        sa.Column(
            "position",
            dialects.Position(),
            sa.Computed(dialects.PositionFromLatLon(), persisted=True),
        ),
        sa.ForeignKeyConstraint(
            ["owner_id"], ["users.id"], name=op.f("fk_sites_owner_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sites")),
    )
    op.create_index(op.f("ix_sites_created_at_id"), "sites", ["created_at", "id"], unique=False)
    op.create_index(op.f("ix_sites_lat"), "sites", ["lat"], unique=False)
    op.create_index(op.f("ix_sites_owner_id"), "sites", ["owner_id"], unique=False)
    op.create_index(
        op.f("ix_sites_position"), "sites", ["position"], unique=False, postgresql_using="gist"
    )
    op.create_table(
        "station_observations",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("network", sa.Text(), nullable=False),
        sa.Column("start_time", dialects.UtcDateTime(), nullable=True),
        sa.Column("intensity", sa.Double(), nullable=True),
        sa.Column("intensity_sigma", sa.Double(), nullable=True),
        sa.Column("pga_gal", sa.Double(), nullable=True),
        sa.Column("pgv_cm_s", sa.Double(), nullable=True),
        sa.Column("unfiltered_peaks_gal", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("pga_by_band", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("flags", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("lat", sa.Double(), nullable=False),
        sa.Column("lon", sa.Double(), nullable=False),
        sa.Column(
            "position",
            dialects.Position(),
            sa.Computed(dialects.PositionFromLatLon(), persisted=True),
        ),
        sa.ForeignKeyConstraint(
            ["event_id"],
            ["events.id"],
            name=op.f("fk_station_observations_event_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_station_observations")),
        sa.UniqueConstraint("event_id", "code", name=op.f("uq_station_observations_event_id_code")),
    )
    op.create_index(
        op.f("ix_station_observations_lat"), "station_observations", ["lat"], unique=False
    )
    op.create_index(
        op.f("ix_station_observations_position"),
        "station_observations",
        ["position"],
        unique=False,
        postgresql_using="gist",
    )
    op.create_table(
        "webhooks",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("owner_id", sa.Uuid(), nullable=False),
        sa.Column("origin", sa.Text(), nullable=False),
        sa.Column("encrypted_url", sa.Text(), nullable=False),
        sa.Column("encrypted_secret", sa.Text(), nullable=False),
        sa.Column("min_intensity", sa.Double(), nullable=False),
        sa.Column("lat", sa.Double(), nullable=True),
        sa.Column("lon", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["owner_id"], ["users.id"], name=op.f("fk_webhooks_owner_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_webhooks")),
    )
    op.create_index(op.f("ix_webhooks_owner_id"), "webhooks", ["owner_id"], unique=False)
    op.create_table(
        "cameras",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("site_id", sa.Uuid(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("profile", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["site_id"], ["sites.id"], name=op.f("fk_cameras_site_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_cameras")),
    )
    op.create_index(op.f("ix_cameras_site_id"), "cameras", ["site_id"], unique=False)
    op.create_table(
        "review_entries",
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.Column("observation_id", sa.Uuid(), nullable=False),
        sa.Column("site_id", sa.Uuid(), nullable=True),
        sa.Column("station_id", sa.Uuid(), nullable=True),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("intensity", sa.Double(), nullable=False),
        sa.Column("intensity_sigma", sa.Double(), nullable=False),
        sa.Column("bound", sa.Integer(), nullable=False),
        sa.Column("expected_intensity", sa.Double(), nullable=True),
        sa.Column("expected_sigma", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["event_id"], ["events.id"], name=op.f("fk_review_entries_event_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["site_id"], ["sites.id"], name=op.f("fk_review_entries_site_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["station_id"],
            ["station_observations.id"],
            name=op.f("fk_review_entries_station_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("event_id", "observation_id", name=op.f("pk_review_entries")),
    )
    op.create_index(op.f("ix_review_entries_site_id"), "review_entries", ["site_id"], unique=False)
    op.create_index(
        op.f("ix_review_entries_station_id"), "review_entries", ["station_id"], unique=False
    )
    op.create_table(
        "webhook_deliveries",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("webhook_id", sa.Uuid(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=True),
        sa.Column("class_rank", sa.Integer(), nullable=True),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("due_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("error", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["event_id"],
            ["events.id"],
            name=op.f("fk_webhook_deliveries_event_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["webhook_id"],
            ["webhooks.id"],
            name=op.f("fk_webhook_deliveries_webhook_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_webhook_deliveries")),
        sa.UniqueConstraint(
            "webhook_id",
            "event_id",
            "class_rank",
            name=op.f("uq_webhook_deliveries_webhook_id_event_id_class_rank"),
        ),
    )
    op.create_index(
        op.f("ix_webhook_deliveries_event_id"), "webhook_deliveries", ["event_id"], unique=False
    )
    op.create_index(
        op.f("ix_webhook_deliveries_state_due_at"),
        "webhook_deliveries",
        ["state", "due_at"],
        unique=False,
    )
    op.create_table(
        "camera_health",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=False),
        sa.Column("reporter", sa.Text(), nullable=False),
        sa.Column("reported_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("report", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["camera_id"],
            ["cameras.id"],
            name=op.f("fk_camera_health_camera_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_camera_health")),
        sa.UniqueConstraint("camera_id", name=op.f("uq_camera_health_camera_id")),
    )
    op.create_index(
        op.f("ix_camera_health_created_at_id"), "camera_health", ["created_at", "id"], unique=False
    )
    op.create_table(
        "camera_sources",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("username", sa.Text(), nullable=False),
        sa.Column("encrypted_password", sa.Text(), nullable=True),
        sa.Column("buffered", sa.Boolean(), nullable=False),
        sa.Column("playback", sa.Text(), nullable=True),
        sa.Column("playback_template", sa.Text(), nullable=True),
        sa.Column("channel", sa.Integer(), nullable=False),
        sa.Column("time_zone", sa.Text(), nullable=False),
        sa.Column("recorder_id", sa.Uuid(), nullable=True),
        sa.ForeignKeyConstraint(
            ["camera_id"],
            ["cameras.id"],
            name=op.f("fk_camera_sources_camera_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["recorder_id"],
            ["recorders.id"],
            name=op.f("fk_camera_sources_recorder_id"),
            ondelete="SET NULL",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_camera_sources")),
        sa.UniqueConstraint("camera_id", name=op.f("uq_camera_sources_camera_id")),
    )
    op.create_index(
        op.f("ix_camera_sources_recorder_id"), "camera_sources", ["recorder_id"], unique=False
    )
    op.create_table(
        "clips",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=False),
        sa.Column("owner_id", sa.Uuid(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=True),
        sa.Column("purpose", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("recorded_at", dialects.UtcDateTime(), nullable=True),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("request_key", sa.Text(), nullable=False),
        sa.Column("size_bytes", sa.BigInteger(), nullable=False),
        sa.Column("flags", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("footage_key", sa.Text(), nullable=True),
        sa.Column("reference_key", sa.Text(), nullable=True),
        sa.Column("still_key", sa.Text(), nullable=True),
        sa.Column("tracked_px", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("queued_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("turn", sa.BigInteger(), nullable=False),
        sa.Column("priority", sa.Double(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("claim_id", sa.Uuid(), nullable=True),
        sa.Column("lease_until", dialects.UtcDateTime(), nullable=True),
        sa.Column("progress", sa.Double(), nullable=False),
        sa.Column("error_code", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("profile", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["camera_id"], ["cameras.id"], name=op.f("fk_clips_camera_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["event_id"], ["events.id"], name=op.f("fk_clips_event_id"), ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["owner_id"], ["users.id"], name=op.f("fk_clips_owner_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_clips")),
        sa.UniqueConstraint(
            "camera_id", "request_key", name=op.f("uq_clips_camera_id_request_key")
        ),
    )
    op.create_index(op.f("ix_clips_created_at"), "clips", ["created_at"], unique=False)
    op.create_index(op.f("ix_clips_event_id"), "clips", ["event_id"], unique=False)
    op.create_index(
        op.f("ix_clips_owner_id_state_turn"), "clips", ["owner_id", "state", "turn"], unique=False
    )
    op.create_index(op.f("ix_clips_state_turn"), "clips", ["state", "turn"], unique=False)
    op.create_table(
        "ground_estimates",
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=False),
        sa.Column("setup_sha256", sa.Text(), nullable=False),
        sa.Column("measured_intensity", sa.Double(), nullable=False),
        sa.Column("measured_sigma", sa.Double(), nullable=False),
        sa.Column("gain_offset", sa.Double(), nullable=False),
        sa.Column("ground_intensity", sa.Double(), nullable=False),
        sa.Column("ground_sigma", sa.Double(), nullable=False),
        sa.Column("evidence", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["camera_id"],
            ["cameras.id"],
            name=op.f("fk_ground_estimates_camera_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["event_id"],
            ["events.id"],
            name=op.f("fk_ground_estimates_event_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("event_id", "camera_id", name=op.f("pk_ground_estimates")),
    )
    op.create_index(
        op.f("ix_ground_estimates_camera_id"), "ground_estimates", ["camera_id"], unique=False
    )
    op.create_table(
        "review_decisions",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.Column("observation_id", sa.Uuid(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=True),
        sa.Column("station_id", sa.Uuid(), nullable=True),
        sa.Column("decision", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=True),
        sa.Column("reading_sha256", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["camera_id"],
            ["cameras.id"],
            name=op.f("fk_review_decisions_camera_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["event_id"],
            ["events.id"],
            name=op.f("fk_review_decisions_event_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["station_id"],
            ["station_observations.id"],
            name=op.f("fk_review_decisions_station_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_review_decisions")),
        sa.UniqueConstraint(
            "event_id", "observation_id", name=op.f("uq_review_decisions_event_id_observation_id")
        ),
    )
    op.create_index(
        op.f("ix_review_decisions_camera_id"), "review_decisions", ["camera_id"], unique=False
    )
    op.create_index(
        op.f("ix_review_decisions_station_id"), "review_decisions", ["station_id"], unique=False
    )
    op.create_table(
        "tokens",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("user_id", sa.Uuid(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("scope", sa.Text(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=True),
        sa.Column("expires_at", dialects.UtcDateTime(), nullable=True),
        sa.ForeignKeyConstraint(
            ["camera_id"], ["cameras.id"], name=op.f("fk_tokens_camera_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["user_id"], ["users.id"], name=op.f("fk_tokens_user_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tokens")),
        sa.UniqueConstraint("digest", name=op.f("uq_tokens_digest")),
    )
    op.create_index(op.f("ix_tokens_camera_id"), "tokens", ["camera_id"], unique=False)
    op.create_index(op.f("ix_tokens_user_id"), "tokens", ["user_id"], unique=False)
    op.create_table(
        "triggers",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=False),
        sa.Column("time", dialects.UtcDateTime(), nullable=False),
        sa.Column("weighed", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["camera_id"], ["cameras.id"], name=op.f("fk_triggers_camera_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_triggers")),
    )
    op.create_index(op.f("ix_triggers_camera_id"), "triggers", ["camera_id"], unique=False)
    op.create_index(op.f("ix_triggers_time"), "triggers", ["time"], unique=False)
    op.create_index(op.f("ix_triggers_weighed"), "triggers", ["weighed"], unique=False)
    op.create_table(
        "measurements",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("site_id", sa.Uuid(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=False),
        sa.Column("clip_id", sa.Uuid(), nullable=True),
        sa.Column("event_id", sa.Uuid(), nullable=True),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("recorded_at", dialects.UtcDateTime(), nullable=True),
        sa.Column("received_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("mapped_at", dialects.UtcDateTime(), nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("intensity", sa.Double(), nullable=True),
        sa.Column("intensity_sigma", sa.Double(), nullable=True),
        sa.Column("jma_class", sa.Text(), nullable=True),
        sa.Column("intensity_at_most", sa.Double(), nullable=True),
        sa.Column("lower_bound", sa.Boolean(), nullable=False),
        sa.Column("pga_gal", sa.Double(), nullable=True),
        sa.Column("pgv_cm_s", sa.Double(), nullable=True),
        sa.Column("peak_log10_sigma", sa.Double(), nullable=True),
        sa.Column("dominant_hz", sa.Double(), nullable=True),
        sa.Column("doubt", sa.Double(), nullable=False),
        sa.Column("report", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["camera_id"],
            ["cameras.id"],
            name=op.f("fk_measurements_camera_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["clip_id"], ["clips.id"], name=op.f("fk_measurements_clip_id"), ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["event_id"], ["events.id"], name=op.f("fk_measurements_event_id"), ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["site_id"], ["sites.id"], name=op.f("fk_measurements_site_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_measurements")),
        sa.UniqueConstraint("clip_id", name=op.f("uq_measurements_clip_id")),
    )
    op.create_index(op.f("ix_measurements_camera_id"), "measurements", ["camera_id"], unique=False)
    op.create_index(
        op.f("ix_measurements_event_id_id"), "measurements", ["event_id", "id"], unique=False
    )
    op.create_index(
        op.f("ix_measurements_event_id_site_id_doubt"),
        "measurements",
        ["event_id", "site_id", "doubt"],
        unique=False,
    )
    op.create_index(
        op.f("ix_measurements_fingerprint"), "measurements", ["fingerprint"], unique=False
    )
    op.create_index(op.f("ix_measurements_mapped_at"), "measurements", ["mapped_at"], unique=False)
    op.create_index(op.f("ix_measurements_site_id"), "measurements", ["site_id"], unique=False)
    op.create_table(
        "uploads",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=True),
        sa.Column("clip_id", sa.Uuid(), nullable=True),
        sa.Column("recorded_at", dialects.UtcDateTime(), nullable=True),
        sa.Column("metadata_header", sa.Text(), nullable=False),
        sa.Column("size_bytes", sa.BigInteger(), nullable=False),
        sa.Column("offset_bytes", sa.BigInteger(), nullable=False),
        sa.Column("part_keys", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["camera_id"], ["cameras.id"], name=op.f("fk_uploads_camera_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["clip_id"], ["clips.id"], name=op.f("fk_uploads_clip_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["event_id"], ["events.id"], name=op.f("fk_uploads_event_id"), ondelete="SET NULL"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_uploads")),
    )
    op.create_index(op.f("ix_uploads_camera_id"), "uploads", ["camera_id"], unique=False)
    op.create_index(op.f("ix_uploads_clip_id"), "uploads", ["clip_id"], unique=False)
    op.create_index(op.f("ix_uploads_event_id"), "uploads", ["event_id"], unique=False)
    op.create_table(
        "pulls",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("created_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("camera_id", sa.Uuid(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=True),
        sa.Column("way", sa.Text(), nullable=False),
        sa.Column("start", dialects.UtcDateTime(), nullable=False),
        sa.Column("end", dialects.UtcDateTime(), nullable=False),
        sa.Column("priority", sa.Double(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("due_at", dialects.UtcDateTime(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("error_code", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("clip_id", sa.Uuid(), nullable=True),
        sa.Column("measurement_id", sa.Uuid(), nullable=True),
        sa.Column("findings", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("still_jpeg", sa.LargeBinary(), nullable=True),
        sa.ForeignKeyConstraint(
            ["camera_id"], ["cameras.id"], name=op.f("fk_pulls_camera_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["clip_id"], ["clips.id"], name=op.f("fk_pulls_clip_id"), ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["event_id"], ["events.id"], name=op.f("fk_pulls_event_id"), ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["measurement_id"],
            ["measurements.id"],
            name=op.f("fk_pulls_measurement_id"),
            ondelete="SET NULL",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_pulls")),
    )
    op.create_index(op.f("ix_pulls_camera_id"), "pulls", ["camera_id"], unique=False)
    op.create_index(op.f("ix_pulls_clip_id"), "pulls", ["clip_id"], unique=False)
    op.create_index(op.f("ix_pulls_event_id"), "pulls", ["event_id"], unique=False)
    op.create_index(op.f("ix_pulls_measurement_id"), "pulls", ["measurement_id"], unique=False)
    op.create_index(
        op.f("ix_pulls_state_way_due_at"), "pulls", ["state", "way", "due_at"], unique=False
    )
    op.create_table(
        "time_matches",
        sa.Column("measurement_id", sa.Uuid(), nullable=False),
        sa.Column("event_id", sa.Uuid(), nullable=False),
        sa.ForeignKeyConstraint(
            ["event_id"], ["events.id"], name=op.f("fk_time_matches_event_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["measurement_id"],
            ["measurements.id"],
            name=op.f("fk_time_matches_measurement_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("measurement_id", name=op.f("pk_time_matches")),
    )
    op.create_index(op.f("ix_time_matches_event_id"), "time_matches", ["event_id"], unique=False)
    op.create_table(
        "waveforms",
        sa.Column("measurement_id", sa.Uuid(), nullable=False),
        sa.Column("sample_hz", sa.Double(), nullable=False),
        sa.Column("start_s", sa.Double(), nullable=False),
        sa.Column("axes", sa.Text(), nullable=False),
        sa.Column("samples_gal", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["measurement_id"],
            ["measurements.id"],
            name=op.f("fk_waveforms_measurement_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("measurement_id", name=op.f("pk_waveforms")),
    )
