import { metrics } from '@opentelemetry/api'
import { ConsoleMetricExporter, MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics'

export default defineNitroPlugin(() => {
  // Put your collector's exporter here.
  const reader = new PeriodicExportingMetricReader({ exporter: new ConsoleMetricExporter() })
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }))
})
