"""What the classroom page shows of AIRFLOW and of the modern vent."""
