"""Maps, charts and widgets: the only part of the package that knows Streamlit and Folium."""
