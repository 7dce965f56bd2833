package server

import (
	"context"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/facdesk/facdesk/internal/app"
)

// Metrics is what Prometheus reads. Its names and labels are a contract.
type Metrics struct {
	registry  *prometheus.Registry
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
}

// NewMetrics watches a desk.
func NewMetrics(desk *app.App, version string) *Metrics {
	m := &Metrics{
		registry: prometheus.NewRegistry(),
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "facdesk_requests_total", Help: "Requests answered.",
		}, []string{"method", "route", "status"}),
		durations: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name:    "facdesk_request_duration_seconds",
			Help:    "Time to answer.",
			Buckets: []float64{.005, .01, .025, .05, .1, .25, 1, 5, 30},
		}, []string{"method", "route"}),
	}
	build := prometheus.NewGauge(prometheus.GaugeOpts{
		Name:        "facdesk_build_info",
		Help:        "Always 1.",
		ConstLabels: prometheus.Labels{"version": version},
	})
	build.Set(1)
	m.registry.MustRegister(m.requests, m.durations, build, vitals{desk})
	m.registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

// Server has the metrics and nothing else. The desk's own address never serves them.
func (m *Metrics) Server() *http.Server {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{}))
	return &http.Server{Handler: mux, ReadHeaderTimeout: 10 * time.Second, WriteTimeout: 30 * time.Second, IdleTimeout: 5 * time.Minute}
}

func (m *Metrics) observe(method, route string, status int, took time.Duration) {
	if m == nil {
		return
	}
	if !slices.Contains([]string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPatch}, method) {
		method = "other" // a client could otherwise make up any number of series
	}
	m.requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(method, route).Observe(took.Seconds())
}

// vitals reads the database at each scrape.
type vitals struct{ desk *app.App }

func (vitals) Describe(chan<- *prometheus.Desc) {} // which gauges there are depends on whether the database answers

func (v vitals) Collect(out chan<- prometheus.Metric) {
	gauge := func(name, help string, value int64) {
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc("facdesk_"+name, help, nil, nil), prometheus.GaugeValue, float64(value))
	}
	busy, most := v.desk.Connections()
	gauge("database_connections_busy", "Connections in use.", int64(busy))
	gauge("database_connections_max", "Connections that there may be.", int64(most))
	ctx, cancel := context.WithTimeout(context.Background(), healthTimeout)
	defer cancel()
	up := int64(0)
	if now, err := v.desk.Vitals(ctx); err == nil {
		up = 1
		gauge("mail_queued", "Mail that waits, or is being tried again.", int64(now.Queued))
		gauge("mail_failed", "Mail that was given up on.", int64(now.Failed))
		gauge("trail_entries", "The length of the trail.", now.TrailEntries)
		gauge("last_checkpoint_timestamp_seconds", "When the trail was last signed.", max(0, now.LastCheckpoint.Unix()))
		gauge("last_backup_timestamp_seconds", "When facdesk backup last finished.", max(0, now.LastBackup.Unix()))
		if !now.NextTokenExpiry.IsZero() {
			gauge("next_token_expiry_timestamp_seconds", "When the first of the programs' API tokens expires.", now.NextTokenExpiry.Unix())
		}
	}
	writable := int64(0)
	if up == 1 && v.desk.CheckWritable(ctx) == nil {
		writable = 1
	}
	gauge("database_writable", "Whether the database could store a change.", writable)
	gauge("database_up", "Whether the database answers.", up)
}
