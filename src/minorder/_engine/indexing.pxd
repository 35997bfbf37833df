from minorder._engine.underlying cimport Underlying
